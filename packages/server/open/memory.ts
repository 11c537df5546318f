import type { Jar } from "../../cookies/index.js";
import { findSlots } from "../cookie/slots.js";
import type { Names, StateCookie } from "../cookie/state-cookie.js";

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
