import { platform } from "./runtime.js";

/** Whether no other base64url text decodes to the same bytes: its spare bits are zero. */
export function isCanonical(text: string): boolean {
  const rest = text.length % 4;
  if (rest < 2) return rest === 0;
  return (rest === 2 ? "AQgw" : "AEIMQUYcgkosw048").includes(text.at(-1)!);
}

/** Undoes the quotes and the percent-encoding that other writers put on a base64 cookie value. */
export function unwrap(value: string): string {
  const bare = value.startsWith('"') && value.endsWith('"') ? value.slice(1, -1) : value;
  return bare.includes("%") ? bare.replace(/%(2b|2f|3d)/gi, decodeURIComponent) : bare;
}

/**
 * Decodes standard base64. Any other text gives `undefined`, because decoders disagree about such
 * texts.
 */
export function readBase64(text: string): Uint8Array | undefined {
  const whole = text.endsWith("=") ? text.length % 4 === 0 : text.length % 4 !== 1;
  return whole && /^[A-Za-z0-9+/]*={0,2}$/.test(text) ? platform.fromBase64(text) : undefined;
}
