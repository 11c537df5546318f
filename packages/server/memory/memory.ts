import {
  type Awaitable,
  after,
  CookieError,
  type Envelope,
  MAX_LINE,
  needsSecure,
  plainEnvelope,
  platform,
  sealedEnvelope,
  writeAttributes,
} from "../../cookies/index.js";
import { StateError } from "../error.js";
import type { LoadOptions, StateCookieOptions } from "../options.js";
import type { Model } from "../schema/model.js";

/** What follows the value in each kind of line. */
export interface Attributes {
  set: string;
  delete: string;
  /** Without the domain, if it has one. */
  deleteTwin: string | undefined;
  inbox: string;
  tries: string;
}

/** How a state's cookies are named and written. */
export interface Memory {
  /** Without a scope. */
  names: Names;
  envelope: Envelope;
  budget: number;
  maxLine: number;
  rolling: boolean;
  /** A script cannot write its cookie. */
  isServerOnly: boolean;
  overHttp: Attributes;
  overHttps: Attributes;
  /** It has logged that requests come without a `Referer`. */
  hasWarned?: boolean;
}

/** A model, and how its state is stored. */
export interface RememberedModel extends Model {
  memory: Memory;
}

const THIRTY_DAYS = 30 * 24 * 60 * 60;
/** Enough for one turn of a redirect loop, and too little for a visitor who comes back later. */
const TRIES_SECONDS = 20;
const SCOPE_LENGTH = 22;
const INBOX_SUFFIX = "~in";
const HTTP_PREFIX = /^(__(?:host-)?)http-/i;
const SUFFIXES = /(~[\w-]{22})?(~in)?$/;

/** Every definition, by cookie name: the one way to tell a view's cookie from one of the app's. */
const memories = new Map<string, Memory>();

function compileAttributes(name: string, options: StateCookieOptions, https: boolean): Attributes {
  const { path = "/", domain, sameSite, partitioned, maxAge = THIRTY_DAYS } = options;
  const secure = options.secure ?? (https || needsSecure(name, { sameSite, partitioned }));
  const write = (maxAge: number, httpOnly: boolean, domain?: string): string =>
    writeAttributes(httpOnly ? name : namesFor(name).inbox, {
      path,
      domain,
      sameSite,
      secure,
      maxAge,
      httpOnly,
      partitioned,
    });
  return {
    set: write(maxAge, true, domain),
    delete: write(0, true, domain),
    deleteTwin: domain && write(0, true),
    inbox: write(maxAge, false, domain),
    tries: write(TRIES_SECONDS, true, domain),
  };
}

export function compileMemory(state: string, options: StateCookieOptions): Memory {
  const { name = `cm-${state}`, maxAge = THIRTY_DAYS, budget = 4096, secrets, encrypt } = options;
  for (const [option, value] of Object.entries({ maxAge, budget })) {
    if (!Number.isInteger(value) || value < 1) {
      throw new StateError(`cookie.${option} of "${state}" must be a whole number above 0.`);
    }
  }
  let attributes: Pick<Memory, "overHttp" | "overHttps">;
  try {
    attributes = {
      overHttp: compileAttributes(name, options, false),
      overHttps: compileAttributes(name, options, true),
    };
  } catch (error) {
    if (!(error instanceof CookieError)) throw error;
    throw new StateError(
      `${error.message} Change the name or the \`cookie\` option of "${state}".`,
    );
  }
  const isSealed = secrets !== undefined || encrypt;
  const memory: Memory = {
    names: namesFor(name),
    envelope: isSealed ? sealedEnvelope({ secrets: secrets!, encrypt, maxAge }) : plainEnvelope,
    budget,
    maxLine: Math.min(budget / 2, MAX_LINE),
    rolling: options.rolling ?? false,
    isServerOnly: !!isSealed || HTTP_PREFIX.test(name),
    ...attributes,
  };
  memories.set(name, memory);
  memories.set(memory.names.inbox.replace(SUFFIXES, ""), memory);
  return memory;
}

/** The names of one scope's cookies. */
export interface Names {
  cookie: string;
  inbox: string;
  tries: string;
}

function namesFor(cookie: string): Names {
  // A script may not write a cookie with an Http- prefix.
  const inbox = cookie.replace(HTTP_PREFIX, "$1Secure-") + INBOX_SUFFIX;
  return { cookie, inbox, tries: `${cookie}~try` };
}

/** A digest keeps any scope short, legal and private. JSON keeps two broken emoji apart. */
export function namesIn({ names }: Memory, scope: LoadOptions["scope"]): Awaitable<Names> {
  if (scope == null) return names;
  return after(platform.sha256(JSON.stringify(`${scope}`)), (digest) =>
    namesFor(`${names.cookie}~${digest.slice(0, SCOPE_LENGTH)}`),
  );
}

/** The memory that wrote this cookie, if one did. `own` goes before others of its name. */
export function findWriter(name: string, value: string, own: Memory): Memory | undefined {
  const base = name.replace(SUFFIXES, "");
  const looksOurs = name.endsWith(INBOX_SUFFIX) || /^(ey|[se]1t\.)/.test(value);
  if (!looksOurs) return undefined;
  return base === own.names.cookie ? own : memories.get(base);
}

export function isScoped(name: string): boolean {
  return !!SUFFIXES.exec(name)![1];
}

/** Whether this is one of the memory's cookies or inboxes, in any scope. */
export function isNameOf({ names }: Memory, name: string): boolean {
  const unscoped = name.replace(SUFFIXES, "$2");
  return unscoped === names.cookie || unscoped === names.inbox;
}
