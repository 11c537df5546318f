import { isPlainObject } from "../objects.js";

type Entry = [key: unknown, value: unknown];

/** What a list, an object or the like holds directly. Any other value holds nothing that is followed. */
function entriesOf(value: unknown): Entry[] | undefined {
  if (Array.isArray(value) || isPlainObject(value)) return Object.entries(value);
  if (value instanceof Map || value instanceof Set) return [...value.entries()];
  return value instanceof Date ? [["time", +value]] : undefined;
}

function refill(container: object, entries: Entry[]): void {
  if (container instanceof Date) {
    container.setTime(entries[0]![1] as number);
  } else if (container instanceof Map || container instanceof Set) {
    container.clear();
    for (const [key, value] of entries) {
      if (container instanceof Map) container.set(key, value);
      else container.add(value);
    }
  } else {
    if (Array.isArray(container)) Reflect.set(container, "length", 0);
    for (const key of Object.keys(container)) Reflect.deleteProperty(container, key);
    const asUsual = { writable: true, enumerable: true, configurable: true };
    for (const [key, value] of entries)
      Reflect.defineProperty(container, key as string, { ...asUsual, value });
  }
}

/**
 * Notes all that a value holds now, and gives a function that puts it back into the very same objects.
 * So another loader that has taken hold of a part, such as a list, can go on writing to it.
 */
export function preserve(root: object): () => void {
  const contents = new Map<object, Entry[]>();
  function note(value: unknown): void {
    const entries = contents.has(value as object) ? undefined : entriesOf(value);
    if (!entries) return;
    contents.set(value as object, entries);
    for (const [, member] of entries) if (typeof member === "object") note(member);
  }
  note(root);
  return () => {
    for (const [container, entries] of contents) refill(container, entries);
  };
}
