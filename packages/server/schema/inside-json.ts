import type { Nested } from "../../query/index.js";
import { Bad } from "../problem.js";
import { type Def, partsOf, RETYPED, type Zod } from "./zod.js";

/** What a part of a JSON field can be: as `Nested`, or "text" if it can be a string. */
type Part = "date" | "bigint" | "text" | Container | null;

interface Container {
  members?: Record<string, Part>;
  rest?: Part;
}

const TEXT_TYPES = ["string", "template_literal", "any", "unknown"];
const OTHER_TYPES = ["number", "boolean", "null", "undefined", "never", "transform"];
/** A recursive schema may build a new object at each level. */
const MAX_SCHEMAS = 1000;
const TWO_MEANINGS = new Bad(
  "holds a date or a bigint where a union also allows another type, and JSON cannot tell them apart. Give each a member of its own",
);

function isRevived(part: Part | undefined): boolean {
  if (!part || typeof part === "string") return part === "date" || part === "bigint";
  return isRevived(part.rest) || Object.values(part.members ?? {}).some(isRevived);
}

function memberOf({ members = {}, rest }: Container, key: string): Part | undefined {
  return Object.hasOwn(members, key) ? members[key] : rest;
}

/** One description for both options of a union. `undefined` is an option that lacks the part. */
function unite(a: Part | undefined, b: Part | undefined): Part | undefined {
  if (a === undefined || b === undefined || a === b) return a === undefined ? b : a;
  if (!a || !b || typeof a === "string" || typeof b === "string") {
    if (isRevived(a) || isRevived(b)) throw TWO_MEANINGS;
    return "text";
  }
  const keys = Object.keys({ ...a.members, ...b.members });
  const members = keys.map((key) => [key, unite(memberOf(a, key), memberOf(b, key))]);
  return { members: Object.fromEntries(members), rest: unite(a.rest, b.rest) };
}

function toNested(part: Part | undefined): Nested {
  if (!isRevived(part)) return null;
  if (typeof part === "string") return part as Nested;
  const rest = toNested(part!.rest);
  const members = Object.entries(part!.members ?? {})
    .map(([key, member]) => [key, toNested(member)])
    .filter(([, nested]) => nested || rest);
  return { ...(members.length && { members: Object.fromEntries(members) }), ...(rest && { rest }) };
}

/** Walks the schema of an object or a tuple. Its methods throw a `Bad`. */
class Walk {
  isTransformed = false;
  #count = 0;
  readonly #open = new Set<Zod>();
  readonly #recursive = new Set<Zod>();
  readonly #done = new Map<Zod, Part | undefined>();

  describe(schema: Zod | undefined): Part | undefined {
    if (!schema) return undefined;
    if (this.#done.has(schema)) return this.#done.get(schema);
    if (this.#open.has(schema)) this.#recursive.add(schema);
    if (this.#open.has(schema) || this.#count++ > MAX_SCHEMAS) return undefined;
    this.#open.add(schema);
    const part = this.#describeDef(schema._zod.def, schema._zod.values);
    this.#open.delete(schema);
    if ((this.#recursive.has(schema) || this.#count > MAX_SCHEMAS) && isRevived(part)) {
      throw new Bad("holds a date or a bigint in a recursive schema. Use an ISO text or a number");
    }
    this.#done.set(schema, part);
    return part;
  }

  #describeDef(def: Def, values: Set<unknown> | undefined): Part | undefined {
    const { type } = def;
    if (type === "date" || type === "bigint") return type;
    if (type === "success") throw RETYPED;
    if (TEXT_TYPES.includes(type)) return "text";
    if (OTHER_TYPES.includes(type))
      return type === "number" || type === "boolean" ? null : undefined;
    if (def.in && def.out) return this.#describePipe(def.in, def.out);
    const parts = type !== "promise" && partsOf(def);
    if (parts) return parts.map((part) => this.describe(part)).reduce(unite, undefined);
    if (type === "enum" || type === "literal") {
      const types = [...values!].filter((value) => value != null).map((value) => typeof value);
      return types
        .map((name): Part => (name === "bigint" ? name : "text"))
        .reduce(unite, undefined);
    }
    if (!["object", "record", "array", "tuple"].includes(type)) {
      throw new Bad(`holds a ${type}, which JSON cannot carry. Use an array or an object`);
    }
    const members = Object.entries(def.shape ?? def.items ?? {}).map(([key, member]) => [
      key,
      this.describe(member),
    ]);
    const rest = this.describe(def.element ?? def.rest ?? def.catchall ?? def.valueType);
    return { members: Object.fromEntries(members), rest };
  }

  #describePipe(from: Zod, to: Zod): Part | undefined {
    this.isTransformed = true;
    const [input, output] = [this.describe(from), this.describe(to)];
    if (input === "text" && isRevived(output)) throw RETYPED;
    return output ?? input;
  }
}

/** Where a JSON field holds dates and bigints, or why JSON cannot carry it. */
export function describeJson(schemas: Zod[]): { nested: Nested; isTransformed: boolean } | Bad {
  const walk = new Walk();
  try {
    const part = schemas.map((schema) => walk.describe(schema)).reduce(unite, undefined);
    return { nested: toNested(part), isTransformed: walk.isTransformed };
  } catch (thrown) {
    if (thrown instanceof Bad) return thrown;
    throw thrown;
  }
}
