import { CookieError } from "../error.js";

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
