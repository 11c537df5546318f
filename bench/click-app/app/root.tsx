import { Outlet, Scripts, useNavigation } from "@remix-run/react";
import { type ReactElement, useEffect, useState } from "react";

export { shouldRevalidate } from "./revalidate";
export { countRun as loader } from "./runs.server";

/** It is apart from the root, so that it renders nothing else again. */
function Status(): ReactElement {
  const [isHydrated, setHydrated] = useState(false);
  useEffect(() => setHydrated(true), []);
  const { state } = useNavigation();
  return <hr data-idle={isHydrated && state === "idle"} />;
}

export default function Root(): ReactElement {
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
      </head>
      <body>
        <Status />
        <Outlet />
        <Scripts />
      </body>
    </html>
  );
}
