import {
  byName,
  type Field,
  isParamOf,
  joinWords,
  type LinkPart,
  SNAPSHOT_PREFIX,
  type Snapshot,
  unpackField,
} from "../../query/index.js";

/** What one run of a loader said about one state. It never changes. */
export interface Answer extends Omit<Snapshot, "fields" | "texts">, LinkPart {
  name: string;
  /** The same for all answers of one state in one scope. */
  id: string;
}

/** By a route's data, which may be large and is searched once. */
const unpacked = new WeakMap<object, Answer[]>();

function unpack(name: string, snapshot: Snapshot): Answer {
  const fields = snapshot.fields.map(unpackField);
  const texts = byName(fields, (field, index) => snapshot.texts[index] || field.fallback);
  return { ...snapshot, name, id: `${name} ${snapshot.inbox?.[0]}`, fields, texts };
}

/** The answers in the data of these routes, the innermost first, and one for each name. */
export function readAnswers(routes: unknown[]): Answer[] {
  const answers: Answer[] = [];
  for (const data of [...routes].reverse() as Record<string, Snapshot>[]) {
    if (!data || typeof data !== "object") continue;
    const own =
      unpacked.get(data) ??
      Object.keys(data)
        .filter((key) => key.startsWith(SNAPSHOT_PREFIX))
        .map((key) => unpack(key.slice(SNAPSHOT_PREFIX.length), data[key]!));
    unpacked.set(data, own);
    answers.push(...own.filter((answer) => !findByName(answers, answer.name)));
  }
  return answers;
}

export function findByName(answers: Answer[], name: string): Answer | undefined {
  return answers.find((answer) => answer.name === name);
}

/** The answer for the same state and scope. */
export function findTwin(answers: Answer[], { id }: Answer): Answer | undefined {
  return answers.find((answer) => answer.id === id);
}

/** The text that a query gives a field, or `undefined` if it leaves the field to the memory. */
export function askedFor(answer: Answer, field: Field, search: string): string | undefined {
  const wordsOf = (owner: Field): string[] =>
    [...new URLSearchParams(search)].flatMap(([param, word]) =>
      isParamOf(owner, param) ? [word] : [],
    );
  if (wordsOf(field).length) return joinWords(field, wordsOf(field));
  const isShortLink =
    answer.short && answer.fields.some((other) => other.shared && wordsOf(other).length);
  return isShortLink && field.shared ? field.fallback : undefined;
}
