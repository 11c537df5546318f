import {
  type ClientActionFunctionArgs,
  type ClientLoaderFunctionArgs,
  isRouteErrorResponse,
  json,
} from "@remix-run/react";

// When a request fails, the router replaces the page with an error page. These two keep it in place.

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

/** A `clientAction`. A failure becomes a message, and its status keeps the router from reloading the page. */
export function submitOrExplain({
  request,
  serverAction,
}: ClientActionFunctionArgs): Promise<unknown> {
  return serverAction().catch((thrown) => {
    if (isAnswer(thrown) || request.signal.aborted) throw thrown;
    return json({ error: "The server did not answer. Please try again." }, 503);
  });
}
