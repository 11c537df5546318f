import { type ReactNode, useEffect, useState } from "react";
import { connection } from "../state/retry";

/** Offers another try while a list's loader waits for one. */
export function Retry(): ReactNode {
  const [hasFailed, setHasFailed] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    connection.addEventListener("failed", () => setHasFailed(true), listening);
    connection.addEventListener("ended", () => setHasFailed(false), listening);
    return () => listening.abort();
  }, []);
  return (
    hasFailed && (
      <p role="alert" className="card retry">
        The list could not be loaded.
        <button type="button" onClick={() => connection.dispatchEvent(new Event("retry"))}>
          Try again
        </button>
      </p>
    )
  );
}
