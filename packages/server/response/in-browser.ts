import { isHttps } from "../../cookies/index.js";
import { StateError } from "../error.js";
import type { Memory, RememberedModel } from "../memory/memory.js";
import { toStorable, writeLine } from "../memory/stored-form.js";
import type { LoadOptions } from "../options.js";
import { isSamePath } from "../request/page.js";
import { type Incoming, openVisit, type Visit } from "../request/visit.js";
import { openOrRedirect } from "./restore.js";
import { cookieLines } from "./set-cookie.js";
import { MergedView } from "./view.js";
import type { View } from "./view-types.js";

// `load` with `document.cookie` in place of the two headers. It throws in a sandboxed frame, and the
// URL must work there all the same.

function readCookies(): string {
  try {
    return document.cookie;
  } catch {
    return "";
  }
}

function writeCookie(line: string): void {
  try {
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous and https-only
    document.cookie = line.replace("; HttpOnly", "");
  } catch {
    // Nothing is remembered.
  }
}

function checkPlace({ name, memory }: RememberedModel): void {
  const call = `loadInBrowser() of "${name}"`;
  if (memory.isServerOnly) {
    throw new StateError(
      `${call} cannot use \`cookie.secrets\` or an __Http- name: a browser keeps no secret. Remove them, or use load() on a server.`,
    );
  }
  if (typeof document === "undefined") {
    throw new StateError(`${call} needs a document. Call it in a clientLoader, or use load().`);
  }
}

/** Stores the visit as it is now. A plain cookie's lines are ready at once. */
function store(visit: Visit, request: Request, isUpdate: boolean): void {
  const { model, names, merged, change, remember } = visit;
  // An answer that will not be shown is not remembered. The hook sees to a prerendered one.
  if (request.signal?.aborted || (document as { prerendering?: boolean }).prerendering) return;
  for (const line of cookieLines([visit]) as string[]) writeCookie(line);
  if (!isUpdate || change || !remember) return;
  // An update back to what the cookie held at first undoes the earlier write.
  const { json } = toStorable(model, names.cookie, merged.values);
  writeCookie(writeLine(model.memory, names.cookie, json, isHttps(request)) as string);
}

/** The states that this document has loaded. */
const loaded = new WeakSet<Memory>();

/** A request in the browser has no `Referer`, so the address bar says where it comes from. */
async function openRestoring(
  model: RememberedModel,
  incoming: Incoming & { request: Request },
  options: LoadOptions,
): Promise<Visit> {
  const asked = new URL(incoming.request.url);
  const shown = location.hash.startsWith("#/")
    ? new URL(asked.origin + location.hash.slice(1))
    : location;
  const isOnPage = isSamePath(shown.pathname, asked.pathname);
  // The address bar is ahead of the router in a new document, and on Back and Forward.
  const isAhead = isOnPage && shown.search === asked.search;
  const isWhole = isOnPage && (!isAhead || loaded.has(model.memory));
  loaded.add(model.memory);
  try {
    return await openOrRedirect(model, { ...incoming, isWhole }, options);
  } catch (thrown) {
    if (isAhead && thrown instanceof Response) thrown.headers.set("X-Remix-Replace", "true");
    throw thrown;
  }
}

export async function loadInBrowser(
  model: RememberedModel,
  incoming: Incoming & { request: Request },
  options: LoadOptions = {},
): Promise<View> {
  checkPlace(model);
  // A scope's name needs WebCrypto, which a page on plain http lacks.
  const isNameless = options.scope != null && !globalThis.crypto?.subtle;
  const open = model.redirects ? openRestoring : openVisit;
  const visit = await open(
    model,
    { ...incoming, header: isNameless ? "" : readCookies(), isInBrowser: true },
    isNameless ? { remember: false } : options,
  );
  if (isNameless) {
    visit.merged.problems.push({
      source: "cookie",
      message: "A scope is remembered only on https and localhost.",
    });
  }
  let stored = visit.change?.json;
  store(visit, incoming.request, false);
  return new MergedView(visit, () => {
    if (visit.change?.json !== stored) store(visit, incoming.request, true);
    stored = visit.change?.json;
  });
}
