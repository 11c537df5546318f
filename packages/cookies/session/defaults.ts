import type { Content, ContentOptions } from "../cookie/contents.js";
import { validate } from "../cookie/schema.js";
import { platform } from "../platform/runtime.js";
import { encodeValue, jsonCodec } from "../seal/codec.js";

/** A schema's defaults. One such as `() => crypto.randomUUID()` differs each time, and must be saved. */
export class Defaults {
  readonly #name: string;
  readonly #options: ContentOptions<object, unknown>;
  /**
   * The defaults as they were at definition. A default that reads the clock differs from these
   * later.
   */
  readonly #first: Promise<object | undefined>;

  constructor(name: string, options: ContentOptions<object, unknown>) {
    this.#name = name;
    this.#options = options;
    this.#first = validate(options.schema, name, {}).catch(() => undefined);
  }

  /** Gives a text that is equal for any two data that would be stored alike. */
  fingerprint(data: unknown): string {
    const encoded = encodeValue(this.#options.codec ?? jsonCodec, this.#name, data);
    return typeof encoded === "string" ? encoded : platform.toBase64(encoded, "base64");
  }

  /** The data of a new session. */
  fresh(): Promise<object> {
    return validate(this.#options.schema, this.#name, {}).catch(() => ({}));
  }

  /** Whether another new session would differ from this one. */
  async areChanging(fresh: object): Promise<boolean> {
    const other = (await this.#first) ?? (await this.fresh());
    return this.fingerprint(other) !== this.fingerprint(fresh);
  }

  /** Whether the schema has added a changing default to what a cookie held. */
  async wereAdded({ value, decoded }: Content<object>, fresh: object): Promise<boolean> {
    const { schema } = this.#options;
    if (!schema || this.fingerprint(value) === this.fingerprint(decoded)) return false;
    const again = await validate(schema, this.#name, decoded);
    return this.fingerprint(again) !== this.fingerprint(value) || this.areChanging(fresh);
  }
}
