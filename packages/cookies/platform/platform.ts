/** `node:crypto` answers at once, and WebCrypto later. */
type Awaitable<T> = T | Promise<T>;

/** Text, taken as UTF-8, or bytes. */
export type Data = string | Uint8Array;
/** `base64` is padded; `base64url` is not. */
export type Alphabet = "base64" | "base64url";

/** The length of an HMAC-SHA256 tag, in characters of base64url. */
export const TAG_LENGTH = 43;
/** The lengths of AES-GCM's nonce and tag, in bytes. */
export const NONCE_BYTES = 12;
export const GCM_TAG_BYTES = 16;

/** HMAC-SHA256, with tags as base64url. */
export interface Signer {
  sign(message: string): Awaitable<string>;
  /** Checks a tag of `TAG_LENGTH` characters, in constant time. */
  verify(message: string, tag: string): Awaitable<boolean>;
}

/** AES-256-GCM. A box is the nonce, the ciphertext and the tag, as base64url. */
export interface Cipher {
  encrypt(data: Data, associated: string): Awaitable<string>;
  /** Decrypts a box, or gives `undefined` if it is not authentic. */
  decrypt(box: string, associated: string): Awaitable<Uint8Array | undefined>;
}

/** What the library needs of a runtime. With `info`, the key comes from the secret by HKDF. */
export interface Platform {
  toBase64(data: Data, alphabet: Alphabet): string;
  /** Decodes a text in either alphabet. The caller has checked that it is well-formed. */
  fromBase64(text: string): Uint8Array;
  toText(bytes: Uint8Array): string;
  byteLength(text: string): number;
  /** Gives a text's digest as base64url. */
  sha256(text: string): Awaitable<string>;
  signer(secret: string, info?: string): Signer;
  cipher(secret: string, info: string): Cipher;
}
