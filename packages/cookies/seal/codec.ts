import { CookieError } from "../error.js";
import type { Data } from "../platform/platform.js";

/** Turns a value into text or bytes and back. `decode` gets the type that `encode` returned. */
export interface Codec<Value = unknown> {
  encode(value: Value): string | Uint8Array;
  decode(data: string & Uint8Array): Value;
}

export const jsonCodec: Codec = { encode: (value) => JSON.stringify(value), decode: JSON.parse };

export function encodeValue<Value>(codec: Codec<Value>, name: string, value: Value): Data {
  let cause: unknown;
  try {
    const data = codec.encode(value);
    if (typeof data === "string" || ArrayBuffer.isView(data)) return data;
  } catch (error) {
    cause = error;
  }
  throw new CookieError(
    "invalid",
    `The value of cookie "${name}" cannot be encoded. Pass another value or another codec.`,
    { cause },
  );
}

export function decodeValue<Value>(codec: Codec<Value>, name: string, data: Data): Value {
  try {
    // The copy keeps a codec away from the memory pool that Node's small buffers share.
    return codec.decode((typeof data === "string" ? data : new Uint8Array(data)) as never);
  } catch {
    // No cause: a parser's message quotes its input.
    throw new CookieError("malformed", `The value of cookie "${name}" cannot be decoded.`);
  }
}
