import type { Field } from "../../query/index.js";
import type { Shape, Zod } from "./schema.js";

/** A field with all that the server knows about it. */
export interface ServerField extends Field {
  /** Its place in the schema, and in every array of values. */
  index: number;
  shape: Shape;
  schema: Zod;
  key: string | false;
  /** Its key and ":", as JSON spells them. */
  label: string;
  /** The default. A value that equals it is this very one, so `===` tells. Never handed out. */
  initial: unknown;
  /** What stands in for a bad value: that of `.catch()`, else the default. */
  substitute: unknown;
}
