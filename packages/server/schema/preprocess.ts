import { writePlain } from "../../query/index.js";
import { type Kind, kinds } from "../params/kinds.js";
import {
  type ItemReader,
  itemReader,
  mapItems,
  readSeveral,
  Several,
  withCells,
} from "../params/lists.js";
import { Bad, type Value } from "../problem.js";
import type { Shape } from "./shape.js";
import { ASYNCHRONOUS, run, type Zod } from "./zod.js";

// A preprocess gets a parameter's text. A link then holds the result in its ordinary spelling, which
// the function may not know: `(text) => text === "yes"` would turn "true" into false. Where the schema
// behind it lists all its values, such a spelling is read as one of those. Any other field gets only
// what the function gives, and so the function must know how links spell it.

/** No function expects this text, so its result for it shows what it makes of any unknown text. */
const NONSENSE = "\0?";

const UNKNOWN_SPELLING = new Bad(
  "has a preprocess that does not know how a link spells its result, so any value could get past it. Put literals or an enum behind it, as in z.literal([10, 50]), or replace it with a `format`",
);

/** The numbers that a list of allowed values is likely to have one of: small ones, and round ones. */
function likelyNumbers(): number[] {
  const small = Array.from({ length: 400 }, (_, number) => number);
  const units = [-1, 0.25, 0.1, 10, 60, 100, 256, 1000, 3600, 86_400, 1e6];
  const round = units.flatMap((unit) => small.slice(0, 60).map((count) => count * unit));
  return [...small, ...round, 2026];
}

/** Values to try a function on. No JSON field takes a number, but its refusal shows that the text was parsed. */
function samplesOf({ name }: Kind): Value[] {
  if (name === "date") return [new Date("2026-03-01"), new Date("2026-03-02")];
  if (name === "json") return [{}, 0];
  return name === "bigint" ? likelyNumbers().filter(Number.isInteger).map(BigInt) : likelyNumbers();
}

/** How the schema of a field with such a step is run. */
export interface Preprocess {
  /** Runs it on a parameter's texts, none of which is empty. */
  fromText(words: string[]): Value | Bad;
  /** Runs it on a value of the field's type, from a cookie, a format or server code. */
  fromValue(value: unknown): Value | Bad;
}

/** Copies a schema without its preprocess, so that it takes a value of the resulting type. */
function withoutStep(schema: Zod): Zod {
  const { def, constr } = schema._zod;
  if (def.in && def.out) {
    const transform = def.transform && ((value: unknown) => value);
    const hasStepInside = def.out._zod.def.type === "transform";
    return new constr({ ...def, transform, in: withoutStep(hasStepInside ? def.in : def.out) });
  }
  if (def.innerType) return new constr({ ...def, innerType: withoutStep(def.innerType) });
  if (def.element) return new constr({ ...def, element: withoutStep(def.element) });
  if (def.options) return new constr({ ...def, options: def.options.map(withoutStep) });
  return def.getter ? withoutStep(def.getter()) : schema;
}

/** Copies a list's schema without the checks of the whole list, such as `.min(2)`, so that it takes one item. */
function withoutListChecks(schema: Zod): Zod {
  const { def, constr } = schema._zod;
  const own = { ...def, checks: [] };
  if (def.in && def.out)
    return new constr({ ...own, in: withoutListChecks(def.in), out: withoutListChecks(def.out) });
  if (def.innerType) return new constr({ ...own, innerType: withoutListChecks(def.innerType) });
  if (def.element) return new constr(own);
  return def.getter ? withoutListChecks(def.getter()) : schema;
}

function toText(output: unknown): string {
  return output instanceof Bad ? output.reason : writePlain(output);
}

/** A schema with its step, for the input that `toInput` makes of a text or a value. */
class Step {
  readonly #schema: Zod;
  readonly #toInput: (given: unknown) => unknown;
  /** What it makes of an unknown text. */
  readonly #blind: string;

  constructor(schema: Zod, toInput = (given: unknown): unknown => given) {
    this.#schema = schema;
    this.#toInput = toInput;
    this.#blind = toText(this.run(NONSENSE));
  }

  run(given: unknown): Value | Bad {
    return run(this.#schema, this.#toInput(given));
  }

  /** Whether the function knew the input that has given this output. */
  knew(output: unknown): boolean {
    return !(output instanceof Bad) && toText(output) !== this.#blind;
  }

  /** Whether the function knows this input. It does too if it hands it on to a check that refuses it. */
  knows(given: unknown, withoutIt: Value | Bad): boolean {
    const output = this.run(given);
    const text = toText(output);
    return this.knew(output) || (text !== this.#blind && text === toText(withoutIt));
  }
}

/** What a field's format and type mean for its step. */
interface Terms {
  /** A value that the function does not know is taken all the same. */
  mayPass: boolean;
  /** The values that the function must know one of. */
  samples: Value[] | undefined;
  /** The forms in which a function may expect a value: as a link spells it, or as it is. */
  formsOf(value: unknown): unknown[];
}

/** Whether a function knows one of the samples, if it has to. `rest` is the schema without it, and takes `toValue` of one. */
function knowsLinks(
  steps: Step[],
  rest: Zod,
  { samples, formsOf }: Terms,
  toValue = (sample: Value): Value => sample,
): boolean {
  function isKnown(sample: Value): boolean {
    const withoutIt = run(rest, toValue(sample));
    return steps.some((step) => formsOf(sample).some((form) => step.knows(form, withoutIt)));
  }
  return samples?.some(isKnown) ?? true;
}

function forOneValue(schema: Zod, { kind }: Shape, terms: Terms): Preprocess | Bad {
  const { mayPass, formsOf } = terms;
  const rest = withoutStep(schema);
  const step = new Step(schema);
  if (!knowsLinks([step], rest, terms)) return UNKNOWN_SPELLING;

  function fromValue(value: unknown): Value | Bad {
    let answer: Value | Bad;
    for (const form of formsOf(value)) {
      const output = step.run(form);
      if (step.knew(output)) return output;
      answer ??= output;
    }
    const direct = run(rest, value);
    return mayPass || (answer instanceof Bad && direct instanceof Bad) ? direct : answer;
  }

  function fromText([word]: string[]): Value | Bad {
    const output = step.run(word);
    if (step.knew(output)) return output;
    const read = kind.read(word!);
    const value = read instanceof Bad ? read : kind.accept(read);
    if (value instanceof Bad) return output;
    // The function's answer to an unknown text counts, as `false` does for "no", unless the text is
    // a link's own spelling.
    return output instanceof Bad || writePlain(value) === word ? fromValue(value) : output;
  }

  return { fromText, fromValue };
}

/** Reads one word of a list whose step is for the whole list. */
function forWords(schema: Zod, { kind, integer }: Shape, terms: Terms): ItemReader | Bad {
  const { mayPass, formsOf } = terms;
  const ofItems = withoutListChecks(schema);
  const rest = withoutStep(ofItems);
  // A function may be written for one text, or for a list.
  const steps = [new Step(ofItems), new Step(ofItems, (given) => [given])];
  if (!knowsLinks(steps, rest, terms, (sample) => [sample])) return UNKNOWN_SPELLING;

  /** The items that the function makes of one of these inputs. Without `isKnown`, they are its answer to anything. */
  function runOn(forms: unknown[]): { items: Several | Bad; isKnown: boolean } {
    let items: Several | Bad = UNKNOWN_SPELLING;
    for (const form of forms) {
      for (const step of steps) {
        const output = step.run(form);
        const own = Array.isArray(output) ? new Several(output) : (output as Bad);
        if (Array.isArray(output) && step.knew(output)) return { items: own, isKnown: true };
        if (!(items instanceof Several) && output) items = own;
      }
    }
    return { items, isKnown: false };
  }

  function checkItem(item: Value): Value | Several | Bad {
    const { items, isKnown } = runOn(formsOf(item));
    return isKnown || !mayPass ? items : item;
  }

  const readItems = itemReader(kind, integer);
  return (word) => {
    const { items, isKnown } = runOn([word]);
    if (isKnown) return items;
    const read = readItems(word);
    // If the word is no item either, the function's answer counts, such as a filter's empty list.
    if (read instanceof Bad) return items instanceof Several ? items : read;
    return readSeveral(read instanceof Several ? read.items : [read], checkItem);
  };
}

/** A link repeats a list's parameter, so each text is taken by itself and the items are joined. */
function forList(schema: Zod, shape: Shape, terms: Terms): Preprocess | Bad {
  const rest = withoutStep(schema);
  const reader = shape.itemTakesText
    ? forOneValue(shape.element!, shape, terms)
    : forWords(schema, shape, terms);
  if (reader instanceof Bad) return reader;
  const readWord: ItemReader =
    typeof reader === "function"
      ? reader
      : withCells(shape.kind, (word) => reader.fromText([word]));

  function fromText(words: string[]): Value | Bad {
    const items = mapItems(words, readWord);
    return items instanceof Bad ? items : run(rest, items);
  }

  return { fromText, fromValue: (value) => fromText((value as unknown[]).map(writePlain)) };
}

/** Prepares a field's step, if it has one, or says why no link could bring its result back. */
export function compilePreprocess(
  schema: Zod,
  shape: Shape,
  format: unknown,
): Preprocess | Bad | undefined {
  const { kind, takesText, list } = shape;
  if (!takesText) return undefined;
  // With a custom format, its `read` decides what a link may say.
  const mayPass = !!kind.choices || kind === kinds.boolean || typeof format === "object";
  const terms: Terms = {
    mayPass,
    samples: mayPass || kind.name === "string" ? undefined : samplesOf(kind),
    formsOf(value) {
      const text = writePlain(value);
      return format === "day" ? [text, text.split("T")[0], value] : [text, value];
    },
  };
  const compiled = list ? forList(schema, shape, terms) : forOneValue(schema, shape, terms);
  const isAsync = compiled instanceof Bad && run(schema, NONSENSE) === ASYNCHRONOUS;
  return isAsync ? ASYNCHRONOUS : compiled;
}
