import {
  byName,
  type Field,
  findByName,
  type LinkPart,
  SNAPSHOT_PREFIX,
  type Snapshot,
  type Texts,
  textIn,
  unpackField,
} from "../../query/index.js";

/** What one run of a loader said about one state. It never changes. */
export interface Answer extends Omit<Snapshot, "fields" | "texts">, LinkPart {
  name: string;
  /** The same for all answers of one state in one scope. */
  id: string;
  /** The same for all answers of one definition, whatever the defaults of their requests. */
  shape: string;
}

/** By a route's data, which may be large and is searched once. */
const unpacked = new WeakMap<object, Answer[]>();

function unpack(name: string, snapshot: Snapshot): Answer {
  const fields = snapshot.fields.map(unpackField);
  const texts = byName(fields, (field, index) => snapshot.texts[index] || field.fallback);
  const shape = JSON.stringify(fields.map((field) => ({ ...field, fallback: "", today: "" })));
  return { ...snapshot, name, id: `${name} ${snapshot.inbox?.[0]}`, shape, fields, texts };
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

/** The answer for the same state and scope. */
export function findTwin(answers: Answer[], { id, shape }: Answer): Answer | undefined {
  return answers.find((answer) => answer.id === id && answer.shape === shape);
}

export function defaultsOf({ fields }: Answer): Texts {
  return byName(fields, (field) => field.fallback);
}

/** Whether a query has no shared parameter of this state. */
export function isBare({ fields }: Answer, search: string): boolean {
  return !fields.some((field) => field.shared && textIn(field, search));
}

/** The text that a query gives a field, or `undefined` if it leaves the field to the memory. */
export function askedFor(answer: Answer, field: Field, search: string): string | undefined {
  const isWhole = answer.redirects || (answer.short && !isBare(answer, search));
  return textIn(field, search) ?? (isWhole && field.shared ? field.fallback : undefined);
}
