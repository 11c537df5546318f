import { CookieError } from "../error.js";
import { type Codec, decodeValue, encodeValue, jsonCodec } from "../seal/codec.js";
import { type Lifetime, type Opened, plainEnvelope } from "../seal/envelope.js";
import { remixReader } from "../seal/remix-format.js";
import { type SealOptions, sealedEnvelope } from "../seal/sealed.js";
import { fromWhiteSpace, toWhiteSpace } from "../seal/stamp.js";
import { MAX_LINE } from "./header.js";

type Result<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly unknown[] };

/**
 * The part of a Standard Schema that the library uses. The schemas of zod, Valibot and ArkType all
 * fit it.
 */
export interface StandardSchema<Input = unknown, Output = Input> {
  /** The member that the standard defines for checking a value. */
  readonly "~standard": {
    readonly validate: (value: unknown) => Result<Output> | Promise<Result<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

function pathOf(issue: unknown): string[] {
  const { path = [] } = issue as { path?: (PropertyKey | { key: PropertyKey })[] };
  return path.map((step) => String(typeof step === "object" ? step.key : step));
}

/** The error for a value that its schema refuses. */
export class SchemaError extends CookieError {
  readonly #field: string | undefined;

  constructor(message: string, field: string | undefined) {
    super("invalid", message);
    this.#field = field;
  }

  /** The member of the value that is at fault, if the schema names one. */
  get field(): string | undefined {
    return this.#field;
  }
}

/**
 * The schema's output. Its messages are left out of the error, because they may quote the value.
 * A value that is being written has a `remedy`, and its error names the path.
 */
export async function validate<Output>(
  schema: StandardSchema<unknown, Output> | undefined,
  name: string,
  value: unknown,
  remedy?: string,
): Promise<Output> {
  if (!schema) return value as Output;
  let path: string[] = [];
  try {
    const result = await schema["~standard"].validate(value);
    if (!result.issues) return result.value;
    path = pathOf(result.issues[0]);
  } catch {
    // A check that throws has refused the value too.
  }
  const place = remedy !== undefined && path.length ? ` at "${path.join(".")}"` : "";
  throw new SchemaError(
    `The value of cookie "${name}" does not fit its schema${place}${remedy ?? ""}.`,
    path[0],
  );
}

/** How a cookie's value becomes its text. Without `secrets` the cookie is plain. */
export interface ContentOptions<Value = unknown, Input = Value> extends Partial<SealOptions> {
  /**
   * Checks the value when it is read and when it is written. Any Standard Schema works, such as one
   * of zod or Valibot. By default nothing is checked.
   */
  schema?: StandardSchema<Input, Value> | undefined;
  /** Turns the value into text or bytes and back. The default is JSON. */
  codec?: Codec<Input> | undefined;
  /**
   * The secrets of a Remix `createCookie` of this name. With them, the cookies that it wrote are
   * still read.
   */
  remixSecrets?: readonly string[] | undefined;
}

export interface Content<Value> extends Partial<Opened> {
  stale: boolean;
  value: Value;
  /** The value as the codec gave it, before the schema has checked it. */
  decoded: unknown;
}

/**
 * Turns a cookie's value into its text and back. Both methods throw a `CookieError` if they cannot.
 */
export interface Contents<Value, Input> {
  isSigned: boolean;
  open(name: string, text: string): Promise<Content<Value>>;
  seal(name: string, value: Input, lifetime?: Lifetime, stamp?: number): Promise<string>;
}

/** What the errors of `seal` advise. `misfit` continues a sentence about a value that fails the schema. */
interface Remedies {
  misfit?: string;
  tooBig?: string;
}

export function checkLength(name: string, text: string, limit: number): string {
  if (text.length <= limit) return text;
  throw new CookieError(
    "too-big",
    `Cookie "${name}" takes ${text.length} bytes, over the limit of ${limit}. Store less in it.`,
  );
}

const NOT_READ_BACK =
  " once it is encoded, so it could not be read back. JSON has no dates, maps or sets: store a text or a number, let the schema coerce it, or pass a `codec`";

export function createContents<Value, Input>(
  options: ContentOptions<Value, Input>,
  { misfit = "", tooBig }: Remedies = {},
): Contents<Value, Input> {
  const { schema, secrets, encrypt, remixSecrets, maxLength = MAX_LINE } = options;
  const codec = options.codec ?? (jsonCodec as Codec<Input>);
  const isSigned = secrets !== undefined || !!encrypt || !!remixSecrets;
  const envelope = isSigned
    ? sealedEnvelope({ ...(options as SealOptions), tooBig })
    : plainEnvelope;
  const readRemix = remixSecrets && remixReader(remixSecrets);

  async function decode(name: string, text: string): Promise<Content<Value>> {
    const fromRemix = readRemix && (await readRemix(name, text));
    if (fromRemix)
      return { value: fromRemix.value as Value, decoded: fromRemix.value, stale: true };
    const { data, stale, issued, lifetime, stamp: inHead, id } = await envelope.open(name, text);
    const decoded: unknown = decodeValue(codec, name, data);
    const stamp = options.codec ? inHead : fromWhiteSpace(`${data}`);
    return { value: decoded as Value, decoded, data, stale, issued, lifetime, stamp, id };
  }

  return {
    isSigned,
    async open(name, text) {
      const content = await decode(name, checkLength(name, text, maxLength));
      if (schema) content.value = await validate(schema, name, content.decoded);
      return content;
    },
    async seal(name, value, lifetime, stamp) {
      await validate(schema, name, value, misfit);
      const data = encodeValue(codec, name, value);
      if (schema) await validate(schema, name, decodeValue(codec, name, data), NOT_READ_BACK);
      // A custom codec may not skip white space, so with one the stamp goes into the sealed text's
      // head.
      const sealing =
        stamp === undefined || options.codec
          ? envelope.seal(name, data, lifetime, stamp)
          : envelope.seal(name, toWhiteSpace(stamp) + data, lifetime);
      return checkLength(name, await sealing, maxLength);
    },
  };
}
