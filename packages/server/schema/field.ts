import type { Warnings } from "../../cookies/index.js";
import type { Field } from "../../query/index.js";
import type { Value } from "../problem.js";
import type { Preprocess } from "./preprocess.js";
import type { KeyedRecord } from "./record.js";
import type { Shape } from "./shape.js";
import type { Spelling } from "./spelling.js";
import type { Zod } from "./zod.js";

/** A field with all that the server knows about it. */
export interface ServerField extends Field {
  /** Its place in the schema, and in every array of values. */
  index: number;
  shape: Shape;
  schema: Zod;
  /** One `Date`, or one ISO text of a date. */
  isDate: boolean;
  read: Spelling["read"];
  preprocess: Preprocess | undefined;
  record: KeyedRecord | undefined;
  key: string | false;
  /** Its key and ":", as JSON spells them. */
  label: string;
  /** The default. A value that equals it is this very one, so `===` tells. Never handed out. */
  defaultValue: Value;
  /** The schema's own default, where a request has another. It need not pass the checks. */
  schemaDefault: Value;
  /** What stands in for a bad value: that of `.catch()`, else the default. */
  catchValue: Value;
  warnings: Warnings;
}
