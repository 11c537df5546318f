import { version } from "react";

/**
 * While a page streams, React 18 answers an urgent update above a Suspense boundary with a hydration
 * error. A transition waits for the boundary instead. A form's control cannot wait.
 */
export function mustWaitForStream(): boolean {
  const isControl = globalThis.event?.target && "required" in globalThis.event.target;
  return version.startsWith("18.") && document.readyState === "loading" && !isControl;
}
