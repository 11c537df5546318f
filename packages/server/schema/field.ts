import type { Field } from "../../query/index.js";
import type { Value } from "../problem.js";
import type { Preprocess } from "./preprocess.js";
import type { KeyedRecord } from "./record.js";
import type { Shape } from "./shape.js";
import type { Spelling } from "./spelling.js";
import type { Zod } from "./zod.js";

/** A field with all that the server knows about it. */
export interface ServerField extends Field {
  /** The field's place in the schema, and in every array of values. */
  index: number;
  shape: Shape;
  schema: Zod;
  /** The value is one `Date`, or one ISO text of a date. */
  isDate: boolean;
  read: Spelling["read"];
  preprocess: Preprocess | undefined;
  record: KeyedRecord | undefined;
  /** The field has `share: false`. */
  isPersonal: boolean;
  key: string | false;
  /** The field's key and the ":" after it, as JSON spells them. */
  label: string;
  /**
   * The default. An equal value is replaced by this very one, so `===` compares with it. The app
   * gets only copies.
   */
  defaultValue: Value;
  /**
   * The schema's own default, which a request's `defaults` do not replace. It need not pass the
   * checks.
   */
  schemaDefault: Value;
  /** What stands in for a bad value: that of `.catch()`, else the default. */
  catchValue: Value;
}
