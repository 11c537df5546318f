import { writePlain } from "../../query/index.js";
import { mapItems, Several } from "../params/lists.js";
import type { Value } from "../problem.js";
import { Bad } from "../problem.js";
import type { Shape } from "./shape.js";
import { run, type Zod } from "./zod.js";

// A preprocess gets a parameter's text. A link then holds the result in its ordinary spelling, which
// the function may not know: `(text) => text === "yes"` would turn "true" into false. So the text
// goes to the function if that has anything to say about it, and else is read as the field's type.

/** No function expects this text, so its result for it shows what it makes of any unknown text. */
const NONSENSE = "\0?";
const DATES = ["2026-03-01T00:00:00.000Z"];

/** The numbers that a list of allowed values is likely to have one of: small ones, and round ones. */
function likelyNumbers(): string[] {
  const small = Array.from({ length: 400 }, (_, number) => number);
  const units = [1, -1, 0.25, 0.1, 10, 60, 100, 256, 1000, 3600, 86_400, 1e6];
  return [
    ...units.flatMap((unit) =>
      small.slice(0, unit === 1 ? 400 : 60).map((count) => `${count * unit}`),
    ),
    "2026",
  ];
}

/** How the schema of a field with such a step is run. `onSkip` is called if a value gets past the step. */
export interface Preprocess {
  /** Runs it on a parameter's texts, none of which is empty. */
  fromText(words: string[], onSkip?: () => void): Value | Bad;
  /** Runs it on a value of the field's type, from a cookie, a format or server code. */
  fromValue(value: unknown, onSkip?: () => void): Value | Bad;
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

/**
 * Gives a test for whether the function knew its input: the output differs from what it makes of
 * any unknown text.
 */
function knownTest(schema: Zod, nonsense: unknown = NONSENSE): (output: unknown) => boolean {
  const blind = writePlain(run(schema, nonsense));
  return (output) => !(output instanceof Bad) && writePlain(output) !== blind;
}

function forOneValue(schema: Zod, shape: Shape): Preprocess {
  const { kind } = shape;
  const rest = withoutStep(schema);
  const isKnown = knownTest(schema);
  let knowsLinks: boolean | undefined;

  /** If the function knows how links spell this type, a value that it refuses cannot get past it. */
  function readsLinks(): boolean {
    if (kind.choices || kind.name === "json") return false;
    if (kind.name === "string") return true;
    const samples = kind.name === "date" ? DATES : likelyNumbers();
    return samples.some((sample) => isKnown(run(schema, sample)));
  }

  function fromValue(value: unknown, onSkip?: () => void): Value | Bad {
    const fromText = run(schema, writePlain(value));
    if (isKnown(fromText)) return fromText;
    // A function may be written for values of the field's type.
    const output = run(schema, value);
    if (isKnown(output)) return output;
    knowsLinks ??= readsLinks();
    if (knowsLinks) return fromText;
    const direct = run(rest, value);
    if (isKnown(direct)) onSkip?.();
    return direct;
  }

  function fromText([word]: string[], onSkip?: () => void): Value | Bad {
    const output = run(schema, word);
    if (isKnown(output)) return output;
    const read = kind.read(word!);
    const value = read instanceof Bad ? read : kind.accept(read);
    if (value instanceof Bad) return output;
    // The function's answer to an unknown text counts, as `false` does for "no", unless the text is
    // a link's own spelling.
    return output instanceof Bad || writePlain(value) === word ? fromValue(value, onSkip) : output;
  }

  return { fromText, fromValue };
}

/** A link repeats a list's parameter, so each text is taken by itself and the items are joined. */
function forList(schema: Zod, shape: Shape): Preprocess {
  const { kind } = shape;
  const rest = withoutStep(schema);
  const item = shape.itemTakesText && forOneValue(shape.element!, shape);
  // A function may be written for one text, or for a list of them.
  const forms = [(word: string) => word, (word: string) => [word]].map((toInput) => ({
    toInput,
    isKnown: knownTest(schema, toInput(NONSENSE)),
  }));

  function readWord(word: string, onSkip?: () => void): Value | Several | Bad {
    if (item) return item.fromText([word], onSkip);
    let answer: Several | undefined;
    for (const { toInput, isKnown } of forms) {
      const output = run(schema, toInput(word));
      if (!Array.isArray(output)) continue;
      if (isKnown(output)) return new Several(output);
      answer ??= new Several(output);
    }
    // If the word is no item either, the function's answer to an unknown text counts, such as a
    // filter's empty list.
    const read = kind.read(word);
    if (read instanceof Bad) return answer ?? read;
    if (!answer?.items.includes(read)) onSkip?.();
    return read;
  }

  function fromText(words: string[], onSkip?: () => void): Value | Bad {
    const items = mapItems(words, (word) => readWord(word, onSkip));
    return items instanceof Bad ? items : run(rest, items);
  }

  return {
    fromText,
    fromValue: (value, onSkip) => fromText((value as unknown[]).map(writePlain), onSkip),
  };
}

export function compilePreprocess(schema: Zod, shape: Shape): Preprocess | undefined {
  if (!shape.takesText) return undefined;
  return shape.list ? forList(schema, shape) : forOneValue(schema, shape);
}
