import { isHttps, readJar } from "../../cookies/index.js";
import { isNameOf, type Memory } from "../memory/memory.js";
import { deletions } from "../memory/stored-form.js";

/** Headers that delete a state's cookies and inboxes in every scope. */
export function forget(memory: Memory, request: Request): Headers {
  const sent = [...readJar(request.headers.get("cookie")).keys()];
  // Those without a scope go unseen too: they may have a narrower path, or be written just now.
  const { cookie, inbox } = memory.names;
  const names = new Set([cookie, inbox, ...sent.filter((name) => isNameOf(memory, name))]);
  const headers = new Headers();
  for (const name of names) {
    for (const line of deletions(memory, name, isHttps(request)))
      headers.append("Set-Cookie", line);
  }
  return headers;
}
