import { isGet, type Jar, readJar } from "../../cookies/index.js";
import { findInheritedMemory, findMemory, type SentMemory } from "../cookie/slots.js";
import { type Definition, type Names, namesIn } from "../cookie/state-cookie.js";
import { readStored } from "../cookie/stored-form.js";
import type { Merged, Stored } from "../merge/layers.js";
import { applyChangesOf, merge } from "../merge/merge.js";
import { checkCallOptions, type HandlerArgs, type LoadOptions, scopeIn } from "../options.js";
import { StateError } from "../problem.js";
import {
  hasForm,
  type Incoming,
  isDocument,
  type RouteArgs,
  readForm,
  refuseParams,
} from "../request/request.js";
import { isSame } from "../schema/field.js";
import { withDefaults } from "../schema/model.js";
import { isForOwnPage, readBrowserCookies } from "./in-browser.js";
import { decideRestore, isCleared } from "./restore.js";
import {
  hasSignedOut,
  isUpdated,
  Peers,
  type Reading,
  toVisit,
  type Visit,
  visitsOf,
} from "./visit.js";

/**
 * The first step of every request: checks the options, reads the cookie, merges, and decides whether to
 * redirect. It stores nothing and makes no response for the view.
 */
export function open(definition: Definition, incoming: Incoming, options: unknown): Promise<Visit> {
  const reading = read(definition, incoming, options);
  return (definition.redirects || definition.parent?.redirects) && incoming.request
    ? decideRestore(definition, incoming, reading)
    : reading;
}

async function read(
  given: Definition,
  incoming: Incoming,
  own: unknown,
  isParent = false,
): Promise<Visit> {
  const { entry, args, request } = incoming;
  if (given.remembered.length) incoming.exchange?.markPersonal({ warnings: given.warnings });
  let options = checkCallOptions(given, entry, own);
  if (entry !== "wrap" && request && options.form !== false && hasForm(request))
    incoming.form = await readForm(request);
  if (given.perRequest && args) options = await withPerRequest(given, args, options);
  else if (incoming.header) checkHasOptions(given, "parse", own);
  const parent =
    given.parent && (await read(given.parent, incoming, forParent(given, incoming, options), true));

  const definition = withDefaults(given.current(), options.defaults);
  const fault =
    entry === "loadInBrowser" ? readBrowserCookies(given, incoming, options) : undefined;
  const scope = fault ? undefined : scopeIn(options, parent);
  if (!fault) warnOfUnknownScope(definition, options, scope);
  // A state that remembers nothing must give the same answer whatever cookies come with the request.
  const peers = Peers.of(incoming);
  const hasMemory =
    definition.remembered.length > 0 &&
    scope !== undefined &&
    !peers.forgotten.cookies.has(definition.cookie);
  const jar = readJar(hasMemory ? incoming.header : null, definition.cookie.stem);
  const names = scope == null ? definition.cookie.names : await namesIn(definition.cookie, scope);
  const isInherited = scope != null && !("scope" in options);
  const sent = (isInherited ? findInheritedMemory : findMemory)(jar, definition.cookie, names);
  const stored = await readStored(definition, sent.name, sent.texts);
  return mergeLayers(definition, incoming, {
    options,
    scope,
    peers,
    fault,
    jar,
    names,
    sent,
    stored,
    parent,
    isParent,
  });
}

/** A child's scope is unknown whenever its parent's is, so only the state that was given one warns. */
function warnOfUnknownScope(definition: Definition, options: LoadOptions, scope: unknown): void {
  if (scope !== undefined || !("scope" in options) || !definition.remembered.length) return;
  definition.warnings.inDevelopment(
    "was given a `scope` that is undefined, so nothing is read or remembered for that request. Check where the id comes from. If all visitors without an id may share one memory, write `scope: id ?? null`.",
  );
}

/** The options of a child's call that hold for its parent. The rest comes from the parent's `perRequest`. */
function forParent(
  child: Definition,
  { entry, header }: Incoming,
  options: LoadOptions & { parent?: LoadOptions },
): LoadOptions {
  const own = entry === "parse" ? options.parent : undefined;
  const { name, perRequest } = child.parent!;
  if (entry === "parse" && header && perRequest && !own) {
    throw new StateError(
      `parse() of "${child.name}" has no request for \`perRequest\` of its parent "${name}". Pass the parent's options yourself, as in { parent: { scope: tenant } }, or { parent: { scope: null } } for none.`,
    );
  }
  // The child has read any form already.
  return { ...own, form: false, ...(options.remember === false && { remember: false }) };
}

/** All that `open` has had to wait for. `fault` says why a browser's cookies cannot be used. */
interface Loaded {
  options: LoadOptions;
  scope: LoadOptions["scope"];
  peers: Peers;
  fault: string | undefined;
  jar: Jar;
  names: Names;
  sent: SentMemory;
  stored: Stored;
  parent: Visit | undefined;
  isParent: boolean;
}

function mergeLayers(definition: Definition, incoming: Incoming, loaded: Loaded): Visit {
  const { options, scope, peers, fault, jar, names, sent, stored, parent, isParent } = loaded;
  const { query, form } = incoming;
  const { inbox } = sent;
  // Version 0.2 named the mark by its scope.
  const mark = (jar.get(definition.cookie.names.reload) ?? jar.get(names.reload))?.at(-1);
  const isReload = !!mark && isForData(incoming);
  const onScreen = isReload && isForOwnPage(incoming) ? mark : undefined;
  const isWhole = definition.redirects && !isReload && isCleared(definition, incoming);
  const isSignedOut = hasSignedOut({ scope, incoming });
  const merged = merge(definition, {
    stored,
    inbox,
    onScreen,
    isSignedOut,
    query,
    form,
    isWhole,
    parent,
  });
  const ofAction = scope !== undefined && findViewOfAction(peers, definition, names, incoming);
  if (ofAction) applyChangesOf(definition, merged, ofAction);
  if (fault) merged.problems.push({ source: "cookie", message: fault });
  if (definition.strict) refuseBadParams(merged);
  // A state that is restored by rendering is counted too, if its parent's or its child's redirect has it.
  const tries = Number(jar.get(names.tries)?.at(-1) ?? 0) || 0;
  if (tries) markRestored(definition, merged, merge(definition, { stored, inbox, parent }));

  const reading: Reading = {
    definition,
    incoming,
    peers,
    parent,
    isParent,
    scope,
    remember: scope !== undefined && (options.remember ?? true),
    jar,
    names,
    inbox,
    replaced: sent.replaced,
    isReload,
    tries,
    stale: !!stored.stale || sent.isMoving,
    opened: merged,
    guess: undefined,
  };
  joinPeers(reading, "scope" in options || scope !== null);
  return toVisit(reading, merged);
}

/**
 * The view that this request's action has changed, if a loader now opens the same memory. That happens after a
 * form without JavaScript, whose request has the cookie from before the action.
 */
function findViewOfAction(
  peers: Peers,
  { name }: Definition,
  names: Names,
  incoming: Incoming,
): Visit | undefined {
  const { exchange, request } = incoming;
  if (!peers.notes.length || !isGet(request!)) return undefined;
  const ofAction = peers.notes.filter(({ visit: { incoming: own }, outcome }) => {
    const hasFailed = outcome
      ? outcome.type === "failure"
      : (exchange!.statusOf(own.args!) ?? 200) >= 400;
    return !isGet(own.request!) && !hasFailed;
  });
  return visitsOf(ofAction).findLast(
    (visit) =>
      visit.definition.name === name &&
      visit.names.cookie === names.cookie &&
      (isUpdated(visit) || !!visit.incoming.form),
  );
}

/** Whether a request is one by which a router reads loader data. */
function isForData({ entry, request }: Incoming): boolean {
  return !!request && isGet(request) && (entry === "loadInBrowser" || !isDocument(request));
}

/** Throws if a call without a request would silently miss the scope that `perRequest` gives. */
export function checkHasOptions(
  { name, perRequest }: Definition,
  call: string,
  own: unknown,
): void {
  if (!perRequest) return;
  const isOnlyForParent = `${Object.keys(own ?? {})}` === "parent";
  if (own && !isOnlyForParent) return;
  throw new StateError(
    `${call}() of "${name}" has no request for \`perRequest\`. Pass the options yourself, as in { scope: tenant }, or { scope: null } for none.`,
  );
}

/** With a `Request` alone and no boundary, a scope from `params` or `context` would be missing without a word. */
function toHandlerArgs(name: string, args: RouteArgs): HandlerArgs {
  if (Object.keys(args).length > 1) return args as HandlerArgs;
  const get = (): never => {
    throw new StateError(
      `\`perRequest\` of "${name}" reads more than the request. Pass the handler's whole arguments, as in load(args).`,
    );
  };
  return Object.defineProperties({ ...args }, { params: { get }, context: { get } }) as HandlerArgs;
}

async function withPerRequest(
  definition: Definition,
  args: RouteArgs,
  own: LoadOptions,
): Promise<LoadOptions> {
  const given = await definition.perRequest!(toHandlerArgs(definition.name, args));
  const common = checkCallOptions(definition, "perRequest", given);
  // An `undefined` replaces nothing, but it must not pass for no scope.
  const replacing = Object.entries(own).filter(
    ([name, value]) => value !== undefined || (name === "scope" && common.scope == null),
  );
  return { ...common, ...Object.fromEntries(replacing) };
}

function refuseBadParams({ problems }: Merged): void {
  const refused = problems.filter(({ source }) => source !== "cookie");
  if (refused.length) throw refuseParams(refused);
}

/** After a restoring redirect, an address that says what is remembered has its values from there. */
function markRestored({ fields }: Definition, merged: Merged, remembered: Merged): void {
  const shared = fields.filter((field) => field.shared);
  if (shared.every((own) => isSame(own, merged.values[own.index], remembered.values[own.index])))
    for (const { index } of shared) merged.sources[index] = remembered.sources[index]!;
}

/** Tells the request's other loaders of this visit, and warns if only some of them give a scope. */
function joinPeers(
  { definition, peers, names, scope, replaced }: Reading,
  scopeGiven: boolean,
): void {
  const { opened } = peers;
  if (scope === undefined || opened.some((other) => other.names.cookie === names.cookie)) return;
  if (opened.some((other) => other.state === definition.name && other.scopeGiven !== scopeGiven)) {
    definition.warnings.inDevelopment(
      "was loaded with a `scope` and without one in the same request, so its filters can cross between scopes. Declare the scope once, with the option `perRequest` of defineState().",
    );
  }
  opened.push({ names, replaced, state: definition.name, scopeGiven });
}
