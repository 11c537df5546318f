import { CookieError } from "../error.js";
import type { Data } from "../platform/platform.js";

/** Turns a value into text or bytes and back. `decode` gets the type that `encode` returned. */
export interface Codec<Value = unknown> {
  /** Turns a value into text or bytes. */
  encode(value: Value): string | Uint8Array;
  /** Turns what `encode` gave back into the value. If it throws, the cookie counts as `malformed`. */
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
    // The parser's error is not passed on as the cause, because its message quotes the value.
    throw new CookieError("malformed", `The value of cookie "${name}" cannot be decoded.`);
  }
}
