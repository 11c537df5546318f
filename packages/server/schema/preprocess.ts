import { writePlain } from "../../query/index.js";
import { mapItems, Several } from "../params/lists.js";
import { Bad } from "../problem.js";
import type { Shape } from "./shape.js";
import { run, type Zod } from "./zod.js";

// A preprocess gets a parameter's text. A link then holds the result in its ordinary spelling, which
// the function may not know: `(text) => text === "yes"` would turn "true" into false. So the text
// goes to the function if that has anything to say about it, and else is read as the field's type.

/** No function expects this, so what one makes of it is what it makes of a text that it does not know. */
const NONSENSE = "\0?";
const NUMBERS = "0 1 2 3 4 5 10 12 15 20 24 25 30 50 100 500 1000 2000 2026".split(" ");
const DATES = ["2026-03-01T00:00:00.000Z"];

/** How the schema of a field with such a step is run. Each gives its output, or a `Bad`. */
export interface Preprocess {
  /** On a parameter's texts, none of them empty. */
  fromText(words: string[]): unknown;
  /** On a value of the field's type, from a cookie, a format or server code. */
  fromValue(value: unknown): unknown;
}

/** A copy of the schema that takes what the step gives. */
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

/** Tells the outputs that depend on their input from the one that any unknown text gets. */
function knownTest(schema: Zod, nonsense: unknown = NONSENSE): (output: unknown) => boolean {
  const blind = writePlain(run(schema, nonsense));
  return (output) => !(output instanceof Bad) && writePlain(output) !== blind;
}

function forOneValue(schema: Zod, shape: Shape): Preprocess {
  const { kind } = shape;
  const rest = withoutStep(schema);
  const isKnown = knownTest(schema);
  /** Then a link's spelling is its to judge, and a value that it refuses cannot get past it. */
  const knowsLinks =
    !kind.choices &&
    (kind.name === "string" ||
      (kind.name !== "json" &&
        (kind.name === "date" ? DATES : NUMBERS).some((sample) => isKnown(run(schema, sample)))));

  function fromValue(value: unknown): unknown {
    const fromText = run(schema, writePlain(value));
    if (isKnown(fromText)) return fromText;
    // A function may be written for values of the field's type.
    const output = run(schema, value);
    if (isKnown(output)) return output;
    return knowsLinks ? fromText : run(rest, value);
  }

  function fromText([word]: string[]): unknown {
    const output = run(schema, word);
    if (isKnown(output)) return output;
    const read = kind.read(word!);
    const value = read instanceof Bad ? read : kind.accept(read);
    if (value instanceof Bad) return output;
    // What it makes of every unknown text is still its answer, as `false` is to "no".
    return output instanceof Bad || writePlain(value) === word ? fromValue(value) : output;
  }

  return { fromText, fromValue };
}

/** A link repeats a list's parameter, so each text is taken by itself and the items are joined. */
function forList(schema: Zod, shape: Shape): Preprocess {
  const { kind } = shape;
  const rest = withoutStep(schema);
  const item = shape.item && forOneValue(shape.item, shape);
  // A function may be written for one text, or for a list of them.
  const forms = [(word: string) => word, (word: string) => [word]].map((toInput) => ({
    toInput,
    isKnown: knownTest(schema, toInput(NONSENSE)),
  }));

  function readWord(word: string): unknown {
    if (item) return item.fromText([word]);
    let answer: Several | undefined;
    for (const { toInput, isKnown } of forms) {
      const output = run(schema, toInput(word));
      if (!Array.isArray(output)) continue;
      if (isKnown(output)) return new Several(output);
      answer ??= new Several(output);
    }
    // What it makes of every unknown text is still its answer, as a filter's empty list is.
    const read = kind.read(word);
    return read instanceof Bad ? (answer ?? read) : read;
  }

  function fromText(words: string[]): unknown {
    const items = mapItems(words, readWord);
    return items instanceof Bad ? items : run(rest, items);
  }

  return { fromText, fromValue: (value) => fromText((value as unknown[]).map(writePlain)) };
}

export function compilePreprocess(schema: Zod, shape: Shape): Preprocess | undefined {
  if (!shape.takesText) return undefined;
  return shape.list ? forList(schema, shape) : forOneValue(schema, shape);
}
