import { CookieError } from "../error.js";
import { TAG_LENGTH } from "../platform/platform.js";
import { platform } from "../platform/runtime.js";
import { decodeValue, jsonCodec } from "./codec.js";
import { isCanonical, plainEnvelope, unwrap } from "./envelope.js";
import { checkSecrets } from "./sealed.js";

/** Resolves to the value, or to `undefined` if the text is not in Remix's format. */
type RemixReader = (name: string, text: string) => Promise<{ value: unknown } | undefined>;

/** Reads what Remix's `createCookie` signed: base64 of JSON, a dot, and its HMAC-SHA256. */
export function remixReader(secrets: readonly string[]): RemixReader {
  // Remix takes a secret of any length. That is allowed here, since these secrets sign nothing new.
  checkSecrets(secrets, "remixSecrets", 1);
  const signers = secrets.map((secret) => platform.signer(secret));

  return async (name, text) => {
    const [, payload, signature] = /^([A-Za-z0-9+/=]+)\.([A-Za-z0-9+/]+)$/.exec(unwrap(text)) ?? [];
    if (!payload || signature?.length !== TAG_LENGTH) return undefined;
    const tag = signature.replaceAll("+", "-").replaceAll("/", "_");
    for (const signer of signers) {
      if (isCanonical(tag) && (await signer.verify(payload, tag))) {
        const { data } = await plainEnvelope.open(name, payload);
        return { value: decodeValue(jsonCodec, name, data) };
      }
    }
    throw new CookieError("forged", `Cookie "${name}" was not signed with one of remixSecrets.`);
  };
}
