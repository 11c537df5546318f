import { CookieError } from "../error.js";
import {
  type Data,
  GCM_TAG_BYTES,
  NONCE_BYTES,
  type Platform,
  TAG_LENGTH,
} from "../platform/platform.js";
import { platform } from "../platform/runtime.js";
import { type Envelope, isCanonical, type Lifetime, type Opened } from "./envelope.js";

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

/** How texts are sealed, and how old one may be. */
export interface SealOptions {
  /** The secrets, each of 32 characters or more. The first one writes, and all of them read. */
  secrets: readonly string[];
  /**
   * With `true`, the value is encrypted with AES-256-GCM. By default it is only signed, and anybody
   * can read it.
   */
  encrypt?: boolean | undefined;
  /** The seconds after which a text is refused as `expired`. By default it never expires. */
  maxAge?: number | undefined;
  /** The seconds before which a text is refused as `too-new`. By default it is valid at once. */
  minAge?: number | undefined;
  /** The length of the longest sealed text that is written or read. The default is 4,096. */
  maxLength?: number | undefined;
}

export const SEAL_OPTIONS = ["secrets", "encrypt", "maxAge", "minAge", "maxLength"];

/** One secret's way to protect the data. `context` is authenticated and not stored. */
interface Key {
  close(data: Data, context: string): Promise<string>;
  open(body: string, context: string): Promise<Uint8Array | undefined>;
}

const CLOCK_SKEW = 60;
const GCM_OVERHEAD = NONCE_BYTES + GCM_TAG_BYTES;

// docs/contributors/sealed-format.md describes the parts.
const HEAD = /^([se])1([tb])\.(\d{1,12})\.(\d{0,12})([xb]?)(?:-(\d{1,15})|~([\da-f]{12}))?\./;
const BASE64URL = /^[\w-]*$/;
const SHORTEST_BOX = Math.ceil((GCM_OVERHEAD * 4) / 3);

/**
 * Reads the time at which a text says that it was sealed. Only opening the text shows that to be
 * true.
 */
export function claimedIssue(text: string): number | undefined {
  const issued = HEAD.exec(text)?.[3];
  return issued === undefined ? undefined : +issued;
}

/** Checks the form of a signed body. The payload needs no check, since the tag vouches for it. */
function isSignedBody(body: string): boolean {
  const dot = body.indexOf(".");
  return dot >= 0 && dot === body.length - TAG_LENGTH - 1 && BASE64URL.test(body.slice(dot + 1));
}

function isEncryptedBody(body: string): boolean {
  return body.length >= SHORTEST_BOX && BASE64URL.test(body);
}

function signingKey(runtime: Platform, secret: string): Key {
  const signer = runtime.signer(secret, "remix-cookie-state 1 sign");
  return {
    async close(data, context) {
      const payload = runtime.toBase64(data, "base64url");
      return `${payload}.${await signer.sign(`${payload}.${context}`)}`;
    },
    async open(body, context) {
      const payload = body.slice(0, -TAG_LENGTH - 1);
      const tag = body.slice(-TAG_LENGTH);
      const isAuthentic = isCanonical(tag) && (await signer.verify(`${payload}.${context}`, tag));
      return isAuthentic ? runtime.fromBase64(payload) : undefined;
    },
  };
}

function encryptingKey(runtime: Platform, secret: string): Key {
  const cipher = runtime.cipher(secret, "remix-cookie-state 1 encrypt");
  return {
    close: async (data, context) => cipher.encrypt(data, context),
    open: async (body, context) => (isCanonical(body) ? cipher.decrypt(body, context) : undefined),
  };
}

function forged(name: string): CookieError {
  return new CookieError(
    "forged",
    `Cookie "${name}" was changed, or sealed under another secret or name.`,
  );
}

function now(): number {
  return Math.floor(Date.now() / 1000);
}

function checkNumber(option: string, value: number | undefined): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= 0 && value < 1e12)) {
    throw new CookieError("invalid", `\`${option}\` must be a whole number, 0 or more.`);
  }
}

/**
 * Makes the envelope that signs or encrypts, as docs/contributors/sealed-format.md describes. `tooBig` is what the
 * error for a long text advises.
 */
export function sealedEnvelope(
  options: SealOptions & { tooBig?: string },
  runtime: Platform = platform,
): Envelope {
  const {
    secrets,
    encrypt,
    maxAge,
    minAge,
    maxLength = 4096,
    tooBig = "Store less in it.",
  } = options;
  checkSecrets(secrets);
  checkNumber("maxAge", maxAge);
  checkNumber("minAge", minAge);
  checkNumber("maxLength", maxLength);
  const keys = secrets.map((secret) => (encrypt ? encryptingKey : signingKey)(runtime, secret));
  // Any time of ten digits will do, and the clock may not be running yet at definition.
  const headLength = writeHead(true, 1e9).length;

  function writeHead(isText: boolean, issued: number, own?: Lifetime, stamp?: number): string {
    const lifetime = own ? `${own.seconds}${own.endsWithBrowser ? "b" : "x"}` : (maxAge ?? "");
    return `${encrypt ? "e" : "s"}1${isText ? "t" : "b"}.${issued}.${lifetime}${stamp === undefined ? "" : `-${stamp}`}.`;
  }

  function checkLength(name: string, text: string): void {
    if (text.length > maxLength) {
      throw new CookieError(
        "too-big",
        `Cookie "${name}" is over ${maxLength} characters long. ${tooBig}`,
      );
    }
  }

  function checkAge(name: string, issued: number, lifetime: string, isOwn: boolean): void {
    const age = now() - issued;
    if ((lifetime && age > +lifetime) || (!isOwn && age > (maxAge ?? Infinity))) {
      throw new CookieError("expired", `Cookie "${name}" has expired.`);
    }
    if (age < (minAge || -CLOCK_SKEW)) {
      throw new CookieError("too-new", `Cookie "${name}" is not valid yet.`);
    }
  }

  /** Throws unless a text has the form of this envelope's texts. */
  function readHead(name: string, text: string): RegExpExecArray {
    checkLength(name, text);
    const head = HEAD.exec(text);
    const hasForm = encrypt ? isEncryptedBody : isSignedBody;
    if (head?.[1] === (encrypt ? "e" : "s") && hasForm(text.slice(head[0].length))) return head;
    const expected = encrypt ? "an encrypted" : "a signed";
    throw new CookieError("malformed", `Cookie "${name}" is not ${expected} value.`);
  }

  /** What an authentic text says, unless it is too old or too new. */
  function toOpened(name: string, head: string[], bytes: Uint8Array, stale: boolean): Opened {
    const [, , type, issued, lifetime, mark, stamp, id] = head;
    checkAge(name, +issued!, lifetime!, mark === "x");
    return {
      data: type === "t" ? runtime.toText(bytes) : bytes,
      stale,
      issued: +issued!,
      lifetime: mark ? { seconds: +lifetime!, endsWithBrowser: mark === "b" } : undefined,
      stamp: stamp ? +stamp : undefined,
      id,
    };
  }

  return {
    async seal(name, data, own, stamp) {
      checkNumber("maxAge", own?.seconds);
      const head = writeHead(typeof data === "string", now(), own, stamp);
      const text = head + (await keys[0]!.close(data, head + name));
      checkLength(name, text);
      return text;
    },

    async open(name, text) {
      const head = readHead(name, text);
      const body = text.slice(head[0].length);
      for (const key of keys) {
        const bytes = await key.open(body, head[0] + name);
        if (bytes) return toOpened(name, head, bytes, key !== keys[0]);
      }
      throw forged(name);
    },

    lengthOf: (bytes) =>
      headLength +
      (encrypt
        ? Math.ceil(((bytes + GCM_OVERHEAD) * 4) / 3)
        : Math.ceil((bytes * 4) / 3) + 1 + TAG_LENGTH),
  };
}
