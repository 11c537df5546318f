import { toReply } from "../../cookies/index.js";
import { isParamOf, writeLink } from "../../query/index.js";
import { ownSender } from "../request/page.js";
import { leadsTo, type RouteArgs } from "../request/target.js";
import type { Visit } from "../request/visit.js";
import { headerRoom } from "../response/budget.js";
import { addCacheHeaders, addMissingLines, setsCookie } from "../response/headers.js";
import { clearsView, sharedPart } from "../response/restore.js";
import { cookieLines } from "../response/set-cookie.js";
import { shareRoom } from "../response/share-room.js";
import { MergedView } from "../response/view.js";
import type { View } from "../response/view-types.js";
import type { Model } from "../schema/model.js";
import { isSuccess, outcomeOf, passOn } from "./outcome.js";

/** The page that the action came from, if the redirect leads back there and would clear its view. */
function findClearedPage(model: Model, args: RouteArgs, location: string): URL | undefined {
  if (!clearsView(model, location)) return undefined;
  const sender = ownSender(args.request, "referer");
  // If "maybe" is wrong, another page gets parameters that it does not read.
  return sender && leadsTo(args, location, sender.pathname) !== "no" ? sender : undefined;
}

/** `location` with the state's shared parameters as `page` spells them. */
function withParamsOf(page: URL, { fields }: Model, location: string): string {
  const pairs = page.search
    .slice(1)
    .split("&")
    .filter((pair) => {
      const [param = ""] = new URLSearchParams(pair).keys();
      return fields.some((field) => field.shared && isParamOf(field, param));
    });
  if (!pairs.length) return location;
  const [, path, query, hash] = /([^?#]*)\??([^#]*)(.*)/s.exec(location)!;
  return `${path}?${[query, ...pairs].filter(Boolean).join("&")}${hash}`;
}

/** Runs an action. Only its `view.update` stores anything. */
export async function runAction(
  opened: Visit,
  args: RouteArgs,
  action: (view: View) => unknown,
): Promise<unknown> {
  const visit = { ...opened, remember: false };
  let isUpdated = false;
  const view = new MergedView(visit, () => {
    isUpdated = true;
    visit.remember = opened.remember;
  });
  const outcome = await outcomeOf(() => action(view));
  const { result, location } = outcome;
  const { model, names } = visit;
  shareRoom([visit]);
  const lines = isSuccess(outcome) || location !== undefined ? await cookieLines([visit]) : [];
  const page = location === undefined ? undefined : findClearedPage(model, args, location);
  if (!lines.length && !page) return passOn(outcome, result);

  const { result: own, headers } = toReply(result, args);
  // With `forget` or `toCookie`, the action has said itself what comes next.
  if (page && (isUpdated || !setsCookie(headers, names.cookie))) {
    const link = isUpdated
      ? writeLink(location!, [sharedPart(visit)])
      : withParamsOf(page, model, location!);
    if (link.length <= headerRoom(model.memory, lines)) headers.set("Location", link);
  }
  if (lines.length) addCacheHeaders(headers, [visit]);
  addMissingLines(headers, lines);
  return passOn(outcome, own);
}
