/** Why a cookie was refused. The codes are stable; the messages are not. */
export type CookieErrorCode =
  | "missing"
  | "malformed"
  | "forged"
  | "expired"
  | "too-new"
  | "too-big"
  | "invalid"
  | "no-secret"
  | "weak-secret";

/** A cookie that cannot be read, written or defined. Its message never holds a value or a secret. */
export class CookieError extends Error {
  /** Always `"CookieError"`. */
  override readonly name = "CookieError";
  /** Why the cookie was refused. Test this, and not the message. */
  readonly code: CookieErrorCode;

  constructor(code: CookieErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
