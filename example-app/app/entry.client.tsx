import { RemixBrowser } from "@remix-run/react";
import { StrictMode, startTransition } from "react";
import { hydrateRoot } from "react-dom/client";

/**
 * With single fetch, `RemixBrowser` first suspends to read the page's data. If a key or a click arrives just
 * then, React 18 gives up with error 345, and the page never starts. So this lets it read before React begins.
 */
async function readPageData(): Promise<void> {
  try {
    RemixBrowser({});
  } catch (reading) {
    await reading;
  }
}

function hydrate(): void {
  hydrateRoot(
    document,
    <StrictMode>
      <RemixBrowser />
    </StrictMode>,
  );
}

readPageData().then(() => startTransition(hydrate));
