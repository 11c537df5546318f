import { CookieError } from "../error.js";
import { checkKnown } from "../options.js";
import { type Codec, decodeValue, encodeValue, jsonCodec } from "./codec.js";
import { SEAL_OPTIONS, type SealOptions, sealedEnvelope } from "./sealed.js";

/** The options of `createSealer`. */
export interface SealerOptions<Value = unknown> extends SealOptions {
  /** Turns a value into text or bytes and back. The default is JSON. */
  codec?: Codec<Value> | undefined;
}

/** Turns values into texts that only a holder of the secret can make, and back. */
export interface Sealer<Value = unknown> {
  /**
   * Seals a value into a text that is safe in a cookie or a URL. It opens only under the same
   * `name`.
   */
  seal(name: string, value: Value): Promise<string>;
  /**
   * Gives a sealed text's value. It throws a `CookieError` for anything but an authentic text of
   * the right age.
   */
  open(name: string, text: string | null | undefined): Promise<Value>;
}

/**
 * Signs or encrypts values that travel in any way, such as in a link. Each is bound to a name and
 * to its time.
 *
 * @example
 * const sealer = createSealer<string>({ secrets: [process.env.COOKIE_SECRET!], maxAge: 900 });
 * const token = await sealer.seal("confirm", "ada@example.com");
 */
export function createSealer<Value = unknown>(options: SealerOptions<Value>): Sealer<Value> {
  checkKnown("createSealer()", options, [...SEAL_OPTIONS, "codec"]);
  const envelope = sealedEnvelope({ ...options });
  const codec = options.codec ?? (jsonCodec as Codec<Value>);
  return {
    seal: async (name, value) => envelope.seal(name, encodeValue(codec, name, value)),
    async open(name, text) {
      if (typeof text !== "string") throw missing(name);
      return decodeValue(codec, name, (await envelope.open(name, text)).data);
    },
  };
}

export function missing(name: string): CookieError {
  return new CookieError("missing", `Cookie "${name}" was not sent.`);
}
