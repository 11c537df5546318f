import type { LinkPart } from "../../query/index.js";
import type { RememberedModel } from "../memory/memory.js";
import type { LoadOptions } from "../options.js";
import { type Incoming, openVisit, type Visit } from "../request/visit.js";
import { headerRoom } from "./budget.js";
import { toLinkPart } from "./links.js";
import { ownLinks, toLocation } from "./redirect.js";

// `restore: "redirect"`. The link has a shared parameter, so its own request is never redirected.

/** The loads of one request, so that those which run together make one redirect. */
const loads = new WeakMap<Request, Promise<Visit>[]>();

/** After a form's POST without JavaScript, the loaders get a GET with the form's headers. */
function mayRedirect({ method, headers }: Request): boolean {
  return (method === "GET" || method === "HEAD") && !headers.has("content-type");
}

function isRestoring({ model, merged }: Visit): boolean {
  const { bare, values } = merged;
  return (
    bare && model.fields.some(({ shared, index, initial }) => shared && values[index] !== initial)
  );
}

/** Personal parameters stay in the link like foreign ones, since the redirect stores nothing. */
function sharedPart({ model, merged }: Visit): LinkPart {
  const part = toLinkPart(model, merged.values);
  return { ...part, fields: part.fields.filter((field) => field.shared) };
}

async function linkToRestore(incoming: Incoming, all: Promise<Visit>[]): Promise<string> {
  const parts = new Map<string, LinkPart>();
  for (const result of await Promise.allSettled(all)) {
    if (result.status === "rejected" || !isRestoring(result.value)) continue;
    parts.set(result.value.model.name, sharedPart(result.value));
  }
  return toLocation(ownLinks(incoming, [...parts.values()]).link);
}

/** Opens a visit, or throws a redirect with these headers to the view that it would restore. */
export async function openOrRedirect(
  model: RememberedModel,
  incoming: Incoming & { request: Request },
  options: LoadOptions | undefined,
  headers?: Record<string, string>,
): Promise<Visit> {
  const { request } = incoming;
  const opening = Promise.resolve(openVisit(model, incoming, options));
  const all = loads.get(request) ?? [];
  loads.set(request, all);
  all.push(opening);

  const visit = await opening;
  if (!isRestoring(visit) || !mayRedirect(request)) return visit;
  const link = await linkToRestore(incoming, all);
  if (link.length <= headerRoom(model.memory, [])) {
    throw new Response(null, {
      status: 302,
      headers: {
        ...headers,
        Location: link,
        "Cache-Control": "private, no-store",
        Vary: "Cookie, Referer",
      },
    });
  }

  // The page's own code sees a bare address, so the state must not say anything else.
  const whole = { ...incoming, isWhole: true };
  const fresh = await openVisit(model, whole, { ...options, remember: false });
  fresh.merged.problems.push({
    source: "cookie",
    message: "The remembered view is too long for a redirect, so the default one is shown.",
  });
  return fresh;
}
