import { CookieError } from "../error.js";
import { platform } from "../platform/runtime.js";

const MIN_LENGTH = 32;

/**
 * Makes a new secret of 256 random bits, as 43 characters. Keep it in the environment, and not in
 * the code.
 */
export function generateSecret(): string {
  return platform.toBase64(crypto.getRandomValues(new Uint8Array(32)), "base64url");
}

export function checkSecrets(
  secrets: unknown,
  option = "secrets",
  minLength = MIN_LENGTH,
): asserts secrets is readonly string[] {
  if (
    !Array.isArray(secrets) ||
    !secrets.length ||
    secrets.some((secret) => typeof secret !== "string" || !secret)
  ) {
    throw new CookieError(
      "no-secret",
      `\`${option}\` must be a list of one or more strings. Is an environment variable unset?`,
    );
  }
  const weak = secrets.findIndex((secret) => secret.length < minLength);
  if (weak >= 0) {
    throw new CookieError(
      "weak-secret",
      `${option}[${weak}] has under ${minLength} characters. Make one with generateSecret().`,
    );
  }
}
