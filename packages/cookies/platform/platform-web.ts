import { type Alphabet, type Data, NONCE_BYTES, type Platform } from "./platform.js";

type Bytes = Uint8Array<ArrayBuffer>;

const HMAC = { name: "HMAC", hash: "SHA-256", length: 256 };
const AES = { name: "AES-GCM", length: 256 };

function toBytes(data: Data): Bytes {
  return typeof data === "string" ? new TextEncoder().encode(data) : new Uint8Array(data);
}

function toBase64(data: Data, alphabet: Alphabet): string {
  let binary = "";
  for (const byte of toBytes(data)) binary += String.fromCharCode(byte);
  const text = btoa(binary);
  return alphabet === "base64"
    ? text
    : text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

function toBase64Url(buffer: ArrayBuffer): string {
  return toBase64(new Uint8Array(buffer), "base64url");
}

async function importKey(
  algorithm: typeof HMAC | typeof AES,
  secret: string,
  info?: string,
): Promise<CryptoKey> {
  const uses: KeyUsage[] = algorithm === HMAC ? ["sign", "verify"] : ["encrypt", "decrypt"];
  const raw = toBytes(secret);
  if (!info) {
    return crypto.subtle.importKey("raw", raw, { name: "HMAC", hash: "SHA-256" }, false, uses);
  }
  const source = await crypto.subtle.importKey("raw", raw, "HKDF", false, ["deriveKey"]);
  const hkdf = { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: toBytes(info) };
  return crypto.subtle.deriveKey(hkdf, source, algorithm, false, uses);
}

/**
 * Derives a key at its first use, because Workers allow no asynchronous work while a module loads.
 */
function lazyKey(...args: Parameters<typeof importKey>): () => Promise<CryptoKey> {
  let key: CryptoKey | undefined;
  return async () => {
    key ??= await importKey(...args);
    return key;
  };
}

/** Uses WebCrypto, for runtimes that have only web APIs. */
export const platform: Platform = {
  toBase64,
  fromBase64,
  toText: (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes),
  byteLength: (text) => toBytes(text).length,
  sha256: async (text) => toBase64Url(await crypto.subtle.digest("SHA-256", toBytes(text))),

  signer(secret, info) {
    const key = lazyKey(HMAC, secret, info);
    return {
      sign: async (message) =>
        toBase64Url(await crypto.subtle.sign("HMAC", await key(), toBytes(message))),
      verify: async (message, tag) =>
        crypto.subtle.verify("HMAC", await key(), fromBase64(tag), toBytes(message)),
    };
  },

  cipher(secret, info) {
    const key = lazyKey(AES, secret, info);
    const gcm = (iv: Bytes, associated: string): AesGcmParams => ({
      name: "AES-GCM",
      iv,
      additionalData: toBytes(associated),
    });
    return {
      async encrypt(data, associated) {
        const nonce = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
        const rest = await crypto.subtle.encrypt(
          gcm(nonce, associated),
          await key(),
          toBytes(data),
        );
        return toBase64(Uint8Array.from([...nonce, ...new Uint8Array(rest)]), "base64url");
      },
      async decrypt(box, associated) {
        const bytes = fromBase64(box);
        const params = gcm(bytes.subarray(0, NONCE_BYTES), associated);
        return crypto.subtle.decrypt(params, await key(), bytes.subarray(NONCE_BYTES)).then(
          (data) => new Uint8Array(data),
          () => undefined,
        );
      },
    };
  },
};
