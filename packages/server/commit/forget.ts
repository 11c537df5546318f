import {
  type CookieAttributes,
  couldLackCookies,
  type Exchange,
  isHttps,
  type Jar,
  nameIn,
  readJar,
} from "../../cookies/index.js";
import { CHECKSUM_SUFFIX } from "../../query/index.js";
import { findMemory } from "../cookie/slots.js";
import {
  type Attributes,
  attributesOf,
  type Definition,
  deletions,
  headerRoom,
  isNameOf,
  type StateCookie,
  sizeOf,
} from "../cookie/state-cookie.js";
import { fitFields, readStored } from "../cookie/stored-form.js";
import type { Sourced } from "../merge/layers.js";
import { merge } from "../merge/merge.js";
import type { Visit } from "../open/visit.js";
import { type Line, ViewLine } from "./lines.js";

// The two ways to delete a memory: a state's `forget`, and a sign-out.

/** A cookie to delete, with the attributes that it was set with. */
interface Doomed {
  name: string;
  options: CookieAttributes;
}

/** Leaves out the attributes that a browser does not need in order to delete the cookie. */
function toShortest({ name, options }: Doomed): CookieAttributes {
  const isForFrames = options.partitioned || options.sameSite === "none";
  return {
    ...options,
    httpOnly: /^__(host-)?http-/i.test(name),
    sameSite: isForFrames ? "none" : false,
  };
}

/** The lines that delete as many of these cookies as fit into `room`, and first those that the request has. */
function deletionsWithin(cookies: Doomed[], jar: Jar, room: number): string[] {
  const whole = cookies.flatMap(({ name, options }) => deletions(name, options));
  if (sizeOf(whole) <= room) return whole;
  const shortest = cookies
    .toSorted((a, b) => Number(jar.has(b.name)) - Number(jar.has(a.name)))
    .map((cookie) => deletions(cookie.name, toShortest(cookie)));
  const lines = [...shortest.map(([own]) => own!), ...shortest.flatMap(([, twin]) => twin ?? [])];
  let left = room;
  return lines.filter((line) => {
    left -= sizeOf([line]);
    return left >= 0;
  });
}

/** The lines that delete all cookies of these states in every scope, within a proxy's buffer. */
export function deletionsOfAll(
  definitions: Definition[],
  request: Request,
  hasChecksums: boolean,
): string[] {
  const jar = readJar(request.headers.get("cookie"));
  const cookies = [...new Set(definitions)].flatMap(({ cookie }) => {
    const sent = [...jar.keys()].filter((name) => isNameOf(cookie, name));
    // Those without a scope go unseen too: they may have a narrower path, or be written just now.
    const names = new Set([cookie.names.cookie, cookie.names.inbox, ...sent]);
    if (hasChecksums) names.add(cookie.names.checksum);
    const { options } = attributesOf(cookie, isHttps(request));
    return [...names].map((name) => ({ name, options }));
  });
  const fitting = deletionsWithin(cookies, jar, headerRoom(definitions[0]!.cookie));
  const deleted = new Set(fitting.map(nameIn));
  if (cookies.some(({ name }) => jar.has(name) && !deleted.has(name))) {
    definitions[0]!.warnings.once(
      "has more cookies to forget than the headers of one response can hold, so some stay. Use shorter names, or raise `cookie.budget` and your proxy's buffer.",
    );
  }
  return fitting;
}

// A sign-out forgets the view of every state that has no scope, since the next user of the browser would get
// it. Personal fields stay.

/** The latest definition for each cookie's name. A sign-out's request need not load any of them. */
const definitions = new Map<string, Definition>();

export function forgetAtSignOut(definition: Definition): void {
  if (definition.remembered.length) definitions.set(definition.cookie.names.cookie, definition);
}

function isChecksum({ name }: Doomed): boolean {
  return name.endsWith(CHECKSUM_SUFFIX);
}

/** What a sign-out does to one state's cookies. */
interface Clearing {
  /** The line that keeps the personal fields. It takes the place of the deletion of its cookie. */
  kept?: { name: string; line: Line };
  names: string[];
}

/** Whether the browser may have a state's cookies although it has not sent them. */
function mayBeUnseen({ request, destroyed }: Exchange, { options }: Attributes): boolean {
  const folder = options.path!.replace(/\/?$/, "/");
  if (!`${new URL(request.url).pathname}/`.startsWith(folder)) return true;
  // An identity provider's sign-in comes from another site each time, and needs its room for the session.
  return destroyed!.isEmpty && couldLackCookies(request, options);
}

/**
 * A memory that cannot be read cannot be written again. An inbox with the default view clears it and leaves its
 * personal fields, unless it has a field that only server code changes.
 */
function clearUnseen(
  { cookie: { names }, remembered, personal }: Definition,
  { readable }: Attributes,
): Clearing {
  const isServerOnly = remembered.some((field) => !field.isPersonal && !field.shared);
  if (isServerOnly || !personal.length)
    return { names: [names.cookie, names.inbox, names.checksum] };
  const shared = remembered.find((field) => field.shared);
  if (!shared) return { names: [] };
  const line = `${names.inbox}=${shared.serializedDefault.replaceAll(",", "%2C")}${readable}`;
  return { kept: { name: names.inbox, line }, names: [names.inbox, names.checksum] };
}

async function readMemory(definition: Definition, jar: Jar): Promise<Sourced> {
  const { name, texts, inbox } = findMemory(jar, definition.cookie, definition.cookie.names);
  return merge(definition, { stored: await readStored(definition, name, texts), inbox });
}

/** Clears the cookies that the request has. `updated` is the view as the request's own handlers have changed it. */
async function clearSeen(
  definition: Definition,
  jar: Jar,
  attributes: Attributes,
  updated: Sourced | undefined,
): Promise<Clearing> {
  const { cookie, remembered } = definition;
  const { names } = cookie;
  const { values, sources } = updated ?? (await readMemory(definition, jar));
  // A sign-in may begin with a sign-out, and then give the state the values of its user.
  const kept = remembered.filter(
    ({ index, isPersonal }) =>
      sources[index] === "update" || (isPersonal && sources[index] !== "default"),
  );
  const { json } = fitFields(cookie, names.cookie, kept, values);
  const sent = [names.cookie, names.inbox, names.checksum].filter((name) => jar.has(name));
  const line = json && new ViewLine(cookie, names.cookie, json, attributes);
  return { kept: line ? { name: names.cookie, line } : undefined, names: sent };
}

/**
 * The lines of a sign-out, which fit beside the bytes that other headers have `taken`. `visits` are the views that
 * its handlers would have stored. The states that are `forgotten` have their lines already.
 */
export async function signOutLines(
  exchange: Exchange,
  visits: Visit[],
  forgotten: Set<StateCookie>,
  taken: number,
): Promise<Line[]> {
  const { request } = exchange;
  const jar = readJar(request.headers.get("cookie"));
  const lines: Line[] = [];
  const doomed: Doomed[] = [];
  let room = 0;
  // No default is asked for again, since a function of the app's that throws must not stop a sign-out.
  for (const definition of definitions.values()) {
    const { cookie } = definition;
    if (forgotten.has(cookie)) continue;
    const attributes = attributesOf(cookie, isHttps(request));
    const updated = visits.findLast(
      ({ names, merged }) =>
        names.cookie === cookie.names.cookie && merged.sources.includes("update"),
    );
    const isSeen = !!updated || jar.has(cookie.names.cookie) || jar.has(cookie.names.inbox);
    if (!isSeen && !mayBeUnseen(exchange, attributes)) continue;

    const { kept, names } = isSeen
      ? await clearSeen(updated?.definition ?? definition, jar, attributes, updated?.merged)
      : clearUnseen(definition, attributes);
    room = Math.max(room, headerRoom(cookie) - taken);
    let gone = new Set(names);
    // What is kept may take as much as one view, so that the deletions have room. Otherwise the whole memory goes.
    if (kept && sizeOf(lines) + kept.line.length <= cookie.maxLine) {
      lines.push(kept.line);
      gone.delete(kept.name);
    } else if (kept) gone = new Set([cookie.names.cookie, ...names]);
    for (const name of gone) doomed.push({ name, options: attributes.options });
  }
  // If not all fit, a checksum matters least.
  doomed.sort((a, b) => Number(isChecksum(a)) - Number(isChecksum(b)));
  return [...deletionsWithin(doomed, jar, room - sizeOf(lines)), ...lines];
}
