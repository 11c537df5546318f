import { Buffer } from "node:buffer";
import * as crypto from "node:crypto";
import { GCM_TAG_BYTES, NONCE_BYTES, type Platform, TAG_LENGTH } from "./platform.js";

// Asking for random bytes costs as much as encrypting, so one call serves several nonces.
let nonces = Buffer.alloc(0);
function nextNonce(): Buffer {
  if (!nonces.length) nonces = crypto.randomBytes(NONCE_BYTES * 64);
  const nonce = nonces.subarray(0, NONCE_BYTES);
  nonces = nonces.subarray(NONCE_BYTES);
  return nonce;
}

// One buffer serves all comparisons, since two new ones cost twice as much as comparing.
const pair = Buffer.alloc(2 * TAG_LENGTH);
const [expected, given] = [pair.subarray(0, TAG_LENGTH), pair.subarray(TAG_LENGTH)];

function toKey(secret: string, info?: string): crypto.KeyObject {
  return crypto.createSecretKey(
    info ? Buffer.from(crypto.hkdfSync("sha256", secret, "", info, 32)) : Buffer.from(secret),
  );
}

/** Uses `node:crypto`, which is many times as fast as Web Crypto for a cookie. */
export const platform: Platform = {
  toBase64: (data, alphabet) => Buffer.from(data).toString(alphabet),
  fromBase64: (text) => Buffer.from(text, "base64"),
  toText: (bytes) => (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes)).toString(),
  byteLength: (text) => Buffer.byteLength(text),
  sha256: (text) => crypto.createHash("sha256").update(text).digest("base64url"),

  signer(secret, info) {
    const key = toKey(secret, info);
    const sign = (message: string) =>
      crypto.createHmac("sha256", key).update(message).digest("base64url");
    return {
      sign,
      verify(message, tag) {
        pair.write(sign(message) + tag, "latin1");
        return tag.length === TAG_LENGTH && crypto.timingSafeEqual(expected, given);
      },
    };
  },

  cipher(secret, info) {
    const key = toKey(secret, info);
    return {
      encrypt(data, associated) {
        const nonce = nextNonce();
        const cipher = crypto.createCipheriv("aes-256-gcm", key, nonce);
        cipher.setAAD(Buffer.from(associated));
        // The node:crypto of workerd takes no text without an encoding.
        const start = typeof data === "string" ? cipher.update(data, "utf8") : cipher.update(data);
        const parts = [nonce, start, cipher.final(), cipher.getAuthTag()];
        return Buffer.concat(parts).toString("base64url");
      },
      decrypt(box, associated) {
        const bytes = Buffer.from(box, "base64url");
        if (bytes.length < NONCE_BYTES + GCM_TAG_BYTES) return undefined;
        const decipher = crypto.createDecipheriv(
          "aes-256-gcm",
          key,
          bytes.subarray(0, NONCE_BYTES),
        );
        decipher.setAAD(Buffer.from(associated));
        decipher.setAuthTag(bytes.subarray(-GCM_TAG_BYTES));
        const data = decipher.update(bytes.subarray(NONCE_BYTES, -GCM_TAG_BYTES));
        try {
          decipher.final();
          return data;
        } catch {
          return undefined;
        }
      },
    };
  },
};
