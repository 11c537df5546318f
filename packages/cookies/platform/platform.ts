/** `node:crypto` answers at once, and WebCrypto later. */
type Awaitable<T> = T | Promise<T>;

/** Text, taken as UTF-8, or bytes. */
export type Data = string | Uint8Array;
/** `base64` is padded; `base64url` is not. */
export type Alphabet = "base64" | "base64url";

/** Of an HMAC-SHA256 tag, in characters of base64url. */
export const TAG_LENGTH = 43;
/** Of AES-GCM, in bytes. */
export const NONCE_BYTES = 12;
export const GCM_TAG_BYTES = 16;

/** HMAC-SHA256, with tags as base64url. */
export interface Signer {
  sign(message: string): Awaitable<string>;
  /** Takes constant time. `tag` has `TAG_LENGTH` characters. */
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
