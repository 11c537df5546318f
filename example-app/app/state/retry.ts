import {
  type ClientActionFunctionArgs,
  type ClientLoaderFunctionArgs,
  isRouteErrorResponse,
  json,
  type ShouldRevalidateFunctionArgs,
} from "@remix-run/react";

// When a request fails, the router replaces the page with an error page. These exports keep it in place.

/** Tells `<Retry>` that a loader has `failed` or `ended`, and the loader that the visitor wants a `retry`. */
export const connection = new EventTarget();

/** A redirect or a 404 is an answer. A lost connection or a server's fault is none. */
function isAnswer(thrown: unknown): boolean {
  return (thrown instanceof Response || isRouteErrorResponse(thrown)) && thrown.status < 500;
}

function waitForRetry(signal: AbortSignal): Promise<void> {
  connection.dispatchEvent(new Event("failed"));
  return new Promise<void>((resolve, reject) => {
    connection.addEventListener("retry", () => resolve(), { once: true, signal });
    signal.addEventListener("abort", () => reject(signal.reason));
  }).finally(() => connection.dispatchEvent(new Event("ended")));
}

/** A `clientLoader`. Its navigation waits for another try, so the controls keep what the visitor has entered. */
export async function loadUntilAnswered({
  request,
  serverLoader,
}: ClientLoaderFunctionArgs): Promise<unknown> {
  for (;;) {
    try {
      return await serverLoader();
    } catch (thrown) {
      if (isAnswer(thrown) || request.signal.aborted) throw thrown;
      await waitForRetry(request.signal);
    }
  }
}

/** A `clientAction`. A failure becomes a message that the form shows. */
export function submitOrExplain({
  request,
  serverAction,
}: ClientActionFunctionArgs): Promise<unknown> {
  return serverAction().catch((thrown) => {
    if (isAnswer(thrown) || request.signal.aborted) throw thrown;
    return json({ error: "The server did not answer. Please try again." }, 503);
  });
}

/**
 * A `shouldRevalidate`. Single fetch reloads every route even after a failed action. Without a
 * connection that fails too, and after a change of user it would store one user's view for the other.
 */
export function unlessFailed({
  actionStatus = 200,
  defaultShouldRevalidate,
}: ShouldRevalidateFunctionArgs): boolean {
  return actionStatus < 400 && defaultShouldRevalidate;
}
