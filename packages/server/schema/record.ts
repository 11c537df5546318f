import type { Keyed } from "../../query/index.js";
import { keyedKind, readKeyed } from "../params/keyed.js";
import { itemReader } from "../params/lists.js";
import type { Value } from "../problem.js";
import { Bad } from "../problem.js";
import { describe, type Shape } from "./shape.js";
import { kindFor, type Spelling } from "./spelling.js";
import { type Def, run, type Zod } from "./zod.js";

/** A record field whose `param` has a `*`. */
export interface KeyedRecord extends Spelling {
  keyed: Keyed;
  /** Runs the record's schema, and gives its output or a `Bad`. */
  check(record: unknown): Value | Bad;
}

/**
 * zod skips the first of these keys, and some versions refuse a record with the second. Here both
 * are only data.
 */
const SPECIAL_KEYS = ["__proto__", "constructor"];

function unwrap({ _zod: { def } }: Zod): Def {
  return def.innerType ? unwrap(def.innerType) : def;
}

/** The shape of a record's values. A union of a scalar and a list of it takes either. */
function describeValues(schema: Zod): { keyed: Keyed; shape: Shape } | undefined {
  const whole = describe(schema);
  if (!(whole instanceof Bad) && !whole.list) return { keyed: "one", shape: whole };
  const forms = (unwrap(schema).options ?? [schema]).map((option) => describe(option));
  const shapes = forms.filter((form): form is Shape => !(form instanceof Bad));
  const list = shapes.find((shape) => shape.list);
  const isAlike = shapes.every((shape) => shape.kind.name === list?.kind.name);
  if (!list || shapes.length < forms.length || !isAlike) return undefined;
  return { keyed: shapes.every((shape) => shape.list) ? "list" : "either", shape: list };
}

export function compileRecord(schema: Zod): KeyedRecord | Bad {
  const { keyType, valueType } = unwrap(schema);
  if (!keyType || !valueType) {
    return new Bad("has a `*` in its `param`, which is for a z.record(). Change one of them");
  }
  const values = describeValues(valueType);
  if (!values || values.shape.members || values.shape.takesText) {
    return new Bad(
      "has a `*` in its `param`, and values that a parameter cannot hold. Use scalars or lists of them, without a preprocess",
    );
  }
  const { keyed, shape } = values;
  const item = kindFor(shape);
  const readWord = keyed === "one" ? item.read : itemReader(item, shape.integer);

  function check(record: unknown): Value | Bad {
    const entries = Object.entries(record ?? {});
    const special = entries.filter(([key]) => SPECIAL_KEYS.includes(key));
    if (!special.length) return run(schema, record);
    const output = run(
      schema,
      Object.fromEntries(entries.filter((entry) => !special.includes(entry))),
    );
    const checked = special.map(([key, member]) => [run(keyType!, key), run(valueType!, member)]);
    const fault = [output, ...checked.flat()].find((result) => result instanceof Bad);
    return fault ?? { ...(output as Record<string, Value>), ...Object.fromEntries(checked) };
  }

  return {
    keyed,
    kind: keyedKind(keyed, item),
    read: (words, keys = []) => readKeyed(keyed, readWord, words, keys),
    check,
  };
}
