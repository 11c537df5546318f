import { CookieError } from "../error.js";
import { Warnings } from "../warnings.js";
import { type Codec, decodeValue, encodeValue, jsonCodec } from "./codec.js";
import { SEAL_OPTIONS, type SealOptions, sealedEnvelope } from "./sealed.js";

/** The options of `createSealer`. */
export interface SealerOptions<Value = unknown> extends SealOptions {
  /** JSON by default. */
  codec?: Codec<Value>;
}

/** Turns values into texts that only a holder of the secret can make, and back. */
export interface Sealer<Value = unknown> {
  /** A text that is safe in a cookie or a URL, and opens only under the same `name`. */
  seal(name: string, value: Value): Promise<string>;
  /** The value. For anything but an authentic text of the right age it throws a `CookieError`. */
  open(name: string, text: string | null | undefined): Promise<Value>;
}

/** Signs or encrypts values, each bound to a name and to its time of issue. */
export function createSealer<Value = unknown>(options: SealerOptions<Value>): Sealer<Value> {
  new Warnings("createSealer").ofUnknown(options, [...SEAL_OPTIONS, "codec"]);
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
