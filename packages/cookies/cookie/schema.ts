import { CookieError } from "../error.js";

type Result<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly unknown[] };

/** What is used of a Standard Schema, such as one of zod, Valibot or ArkType. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Result<Output> | Promise<Result<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** The schema's output. Its messages are left out of the error, because they may quote the value. */
export async function validate<Output>(
  schema: StandardSchema<unknown, Output> | undefined,
  name: string,
  value: unknown,
): Promise<Output> {
  if (!schema) return value as Output;
  try {
    const result = await schema["~standard"].validate(value);
    if (!result.issues) return result.value;
  } catch {
    // A check that throws has refused the value too.
  }
  throw new CookieError("invalid", `The value of cookie "${name}" does not fit its schema.`);
}
