import type { Jar } from "../../cookies/index.js";
import { CHECKSUM_SUFFIX } from "../../query/index.js";
import { type Names, namesFor, type StateCookie } from "./state-cookie.js";

// Parallel requests know nothing of each other's cookies. If each added a large one under the name of its own
// scope, the Cookie header would grow until the server refused every request. So such a view goes into a slot,
// which is a numbered name that all scopes of its state share. Parallel requests choose the same slot.

const NUMBER = /~\d+$/;
/** So much of the digest makes a slot's name and value as long as those of the scope's own cookie. */
const LABEL_LENGTH = 20;

/** What a slot's value begins with if it holds this scope's view. The rest is what its own cookie would hold. */
export function labelOf({ names: base }: StateCookie, names: Names): string {
  const digest = names.cookie.slice(`${base.cookie}~`.length);
  return `${digest.slice(0, LABEL_LENGTH)}.`;
}

/** The request's slots of a state, from the oldest to the newest. */
function slotsIn(jar: Jar, { names }: StateCookie): string[] {
  return [...jar.keys()].filter(
    (name) => name.startsWith(`${names.cookie}~`) && name.replace(NUMBER, "") === names.cookie,
  );
}

/** The request's slots that hold a scope's memory, with the texts after their labels. */
function findSlots(
  jar: Jar,
  cookie: StateCookie,
  names: Names,
): { name: string; texts: string[] }[] {
  const label = labelOf(cookie, names);
  return slotsIn(jar, cookie).flatMap((name) => {
    const own = jar.get(name)!.filter((text) => text.startsWith(label));
    return own.length ? [{ name, texts: own.map((text) => text.slice(label.length)) }] : [];
  });
}

/** The name of the request's checksum of the view in this cookie, if it has one. */
export function findChecksum(jar: Jar, name: string): string | undefined {
  const { checksum } = namesFor(name);
  if (jar.has(checksum)) return checksum;
  if (!NUMBER.test(name) || !jar.has(name)) return undefined;
  const { readable } = namesFor(name.replace(NUMBER, ""));
  const start = `${readable}~${jar.get(name)![0]!.slice(0, LABEL_LENGTH)}`;
  return [...jar.keys()].find(
    (other) => other.startsWith(start) && other.endsWith(CHECKSUM_SUFFIX),
  );
}

/**
 * The slots that a view of this length may take, the best first: one that it `holds`, a free one, and then the
 * oldest. There are as many as fit into one cookie's limit, so the largest views have only one.
 */
export function slotsFor(jar: Jar, cookie: StateCookie, length: number, holds: string[]): string[] {
  const count = Math.max(Math.floor(cookie.maxLine / length), 1);
  const allowed = Array.from({ length: count }, (_, number) => `${cookie.names.cookie}~${number}`);
  const free = allowed.filter((slot) => !jar.has(slot));
  return [...holds, ...free, ...slotsIn(jar, cookie)].filter((slot) => allowed.includes(slot));
}

/** What a request has brought of one scope's memory, before it is opened. */
export interface SentMemory {
  /** The name that the texts are sealed under. */
  name: string;
  texts: string[] | undefined;
  inbox: string | undefined;
  /** The request's cookies that make way when the memory is next written. */
  replaced: string[];
  /** Some of those are from before the state had a scope. */
  isMoving: boolean;
}

/** Finds a scope's memory among a request's cookies. */
export function findMemory(jar: Jar, cookie: StateCookie, names: Names): SentMemory {
  const own = jar.get(names.cookie);
  const slots = names === cookie.names ? [] : findSlots(jar, cookie, names);
  const replaced = own ? [names.cookie] : [];
  for (const { name } of slots) replaced.push(name);
  // Of two inboxes, the later is the one that the hook has written last.
  const inbox = jar.get(names.inbox)?.at(-1);
  return { name: names.cookie, texts: own ?? slots[0]?.texts, inbox, replaced, isMoving: false };
}

/** The same for a child that has its parent's scope. Up to version 0.2 it had none, and that memory moves here. */
export function findInheritedMemory(jar: Jar, cookie: StateCookie, names: Names): SentMemory {
  const own = findMemory(jar, cookie, names);
  const { cookie: name, inbox, checksum } = cookie.names;
  if (!jar.has(name) && !jar.has(inbox)) return own;
  const replaced = [...own.replaced, ...[name, inbox, checksum].filter((old) => jar.has(old))];
  const read = own.texts ? own : findMemory(jar, cookie, cookie.names);
  return { ...read, inbox: own.inbox ?? read.inbox, replaced, isMoving: true };
}
