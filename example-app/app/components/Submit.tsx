import { useNavigation } from "@remix-run/react";
import type { ReactNode } from "react";

/** A form's button, which says that it waits and takes no second click meanwhile. It keeps the focus. */
export function Submit(props: {
  waiting: string;
  isWaiting?: boolean;
  children: string;
}): ReactNode {
  const { formMethod } = useNavigation();
  const { isWaiting = formMethod === "POST" } = props;
  return (
    <button
      type="submit"
      aria-disabled={isWaiting}
      onClick={(event) => isWaiting && event.preventDefault()}
    >
      {isWaiting ? props.waiting : props.children}
    </button>
  );
}
