import type { Awaitable } from "./awaitable.js";
import { nodePlatform } from "./platform-node.js";
import { webPlatform } from "./platform-web.js";

/** Text, taken as UTF-8, or bytes. */
export type Data = string | Uint8Array;
/** `base64` is padded; `base64url` is not. */
export type Alphabet = "base64" | "base64url";

/** HMAC-SHA256, with tags as base64url. */
export interface Signer {
  sign(message: string): Awaitable<string>;
  /** Takes constant time. `tag` has 43 characters. */
  verify(message: string, tag: string): Awaitable<boolean>;
}

/** AES-256-GCM. A box is the nonce, the ciphertext and the tag, as base64url. */
export interface Cipher {
  encrypt(data: Data, associated: string): Awaitable<string>;
  /** `undefined` if the box is not authentic. */
  decrypt(box: string, associated: string): Awaitable<Uint8Array | undefined>;
}

/** What the library needs of a runtime. With `info`, the key comes from the secret by HKDF. */
export interface Platform {
  toBase64(data: Data, alphabet: Alphabet): string;
  /** `text` must be well-formed, in either alphabet. */
  fromBase64(text: string): Uint8Array;
  toText(bytes: Uint8Array): string;
  byteLength(text: string): number;
  /** As base64url. */
  sha256(text: string): Awaitable<string>;
  signer(secret: string, info?: string): Signer;
  cipher(secret: string, info: string): Cipher;
}

/** `node:crypto` where the runtime has it, else WebCrypto. */
export const platform: Platform = nodePlatform() ?? webPlatform();
