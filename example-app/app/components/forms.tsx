import {
  type ClientActionFunctionArgs,
  type FetcherWithComponents,
  type FormProps,
  type ShouldRevalidateFunction,
  useActionData,
  useNavigation,
} from "@remix-run/react";
import { type FormEvent, type ReactNode, useEffect, useState } from "react";

// How every form is sent. Each has a fetcher of its own, since a link would cancel a form that navigates.

/** What every action returns, unless it redirects. */
export type Answer = { error?: string };

/** What the `clientAction` knows of the page. `Problem` keeps it up to date. */
const page = { navigations: 0, show(_problem: string | undefined): void {} };

/** The `clientAction` of each route with a form. A failure leaves the page, and what was typed, as it is. */
export async function sendForm({ serverAction }: ClientActionFunctionArgs): Promise<Answer> {
  const { navigations } = page;
  page.show(undefined);
  // Each answer writes a whole cookie, so the forms of all tabs take turns.
  const answer = await navigator.locks
    .request("forms", async (): Promise<Answer> => serverAction())
    .catch((thrown: unknown): Answer => {
      const isRedirect = thrown instanceof Response && thrown.headers.has("Location");
      if (!isRedirect) return { error: "Something went wrong, so that may not have worked." };
      // If the visitor has gone on meanwhile, their page is loaded again in place of the redirect.
      if (navigations === page.navigations) throw thrown;
      return {};
    });
  if (answer.error) page.show(answer.error);
  return answer;
}

/** The `shouldRevalidate` of each route with a loader. Without it, a failed form would load the page again. */
export const skipAfterError: ShouldRevalidateFunction = ({ actionResult, currentUrl, nextUrl }) =>
  !actionResult?.error || currentUrl.href !== nextUrl.href;

/** Says what was wrong with a form, also after its page has been left. It goes with the next form or link. */
export function Problem(): ReactNode {
  const [problem, setProblem] = useState<string>();
  const going = useNavigation().location;
  useEffect(() => {
    page.show = setProblem;
    if (!going) return;
    page.navigations++;
    setProblem(undefined);
  }, [going]);
  return problem && <Alert>{problem}</Alert>;
}

/** Says the same of a form that was sent without JavaScript. It must be in that form's route. */
export function ProblemWithoutScripts(): ReactNode {
  const error = useActionData<Answer>()?.error;
  return error && <Alert>{error}</Alert>;
}

function Alert({ children }: { children: string }): ReactNode {
  return (
    <p className="notice" role="alert">
      {children}
    </p>
  );
}

/** A form that takes no second click while it waits. Its button keeps the focus. */
export function PostForm(props: FormProps & { fetcher: FetcherWithComponents<Answer> }): ReactNode {
  const { fetcher, ...form } = props;
  const isWaiting = fetcher.state !== "idle";
  const onSubmit = (event: FormEvent): unknown => isWaiting && event.preventDefault();
  return <fetcher.Form {...form} method="post" aria-busy={isWaiting} onSubmit={onSubmit} />;
}
