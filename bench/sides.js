import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  randomBytes,
  timingSafeEqual,
} from "node:crypto";
import { createCookie } from "@remix-run/node";
import { sealData, unsealData } from "iron-session";
import {
  createLoader,
  createSerializer,
  parseAsBoolean,
  parseAsInteger,
  parseAsNativeArrayOf,
  parseAsString,
  parseAsStringLiteral,
} from "nuqs/server";
import { defineState } from "remix-cookie-state";
import { defaults, SECRET, SORTS, STATUSES, schema } from "./workload.js";

// A side has `write(state)`, which gives a Set-Cookie line, and `handle(request)`, which gives the
// state and Headers. Only this library also sets Vary and Cache-Control there; in `respond(request)`,
// which gives a Response, all do.

const ATTRIBUTES = "; Max-Age=2592000; Path=/; HttpOnly; Secure; SameSite=Lax";
const RESPONSE_HEADERS = {
  "content-type": "application/json; charset=utf-8",
  "cache-control": "private, no-cache",
  vary: "Cookie",
};

export function ours(cookie) {
  const issues = defineState("issues", schema, { cookie });
  return {
    issues,
    write: (state) => issues.toCookie(state),
    async handle(request) {
      const view = await issues.load(request);
      return { state: view.state, headers: await view.headers() };
    },
    async respond(request) {
      const view = await issues.load(request);
      return view.json({ state: view.state });
    },
  };
}

function fromQuery(params) {
  const sent = {};
  for (const [name, text] of params) {
    if (name === "page" || name === "size") sent[name] = Number(text);
    else if (name === "desc") sent.desc = text === "true";
    else if (name === "labels") sent.labels = params.getAll(name);
    else if (name in defaults) sent[name] = text;
  }
  return sent;
}

/** What an app writes around a cookie library. A bare URL changes nothing, so it compares nothing. */
function byHand(
  { parse, serialize },
  merge = (params, stored) => schema.parse({ ...stored, ...fromQuery(params) }),
) {
  async function decide(request) {
    const stored = await parse(request.headers.get("cookie"));
    const { search, searchParams } = new URL(request.url);
    const state = merge(searchParams, stored);
    const isChanged = search && JSON.stringify(state) !== JSON.stringify(stored);
    return { state, line: isChanged && (await serialize(state)) };
  }
  return {
    write: serialize,
    async handle(request) {
      const { state, line } = await decide(request);
      const headers = new Headers();
      if (line) headers.append("set-cookie", line);
      return { state, headers };
    },
    /** With the headers that this library sends, as a plain record, which is the fastest way. */
    async respond(request) {
      const { state, line } = await decide(request);
      const headers = { ...RESPONSE_HEADERS };
      if (line) headers["set-cookie"] = line;
      return new Response(JSON.stringify({ state }), { headers });
    },
  };
}

const remixCookie = (secrets) =>
  createCookie("issues", { maxAge: 2592000, httpOnly: true, secure: true, secrets });

export const remix = (secrets) => byHand(remixCookie(secrets));

export const parsers = {
  q: parseAsString,
  status: parseAsStringLiteral(STATUSES),
  labels: parseAsNativeArrayOf(parseAsString),
  sort: parseAsStringLiteral(SORTS),
  desc: parseAsBoolean,
  page: parseAsInteger,
  size: parseAsInteger,
  assignee: parseAsString,
};

export const nuqsLink = createSerializer(parsers);

/** It trusts the cookie, since nuqs has nothing to validate one with. */
export function nuqs() {
  const load = createLoader(parsers);
  return byHand(remixCookie(), (params, stored) => {
    const state = { ...defaults, ...stored };
    for (const [name, value] of Object.entries(load(params)))
      if (params.has(name)) state[name] = value;
    return state;
  });
}

function valueIn(header) {
  const start = header.indexOf("issues=") + "issues=".length;
  return header.slice(start, header.indexOf(";", start));
}

export const ironSession = () =>
  byHand({
    parse: (header) => unsealData(valueIn(header), { password: SECRET }),
    serialize: async (state) =>
      `issues=${await sealData(state, { password: SECRET })}${ATTRIBUTES}`,
  });

const key = createSecretKey(randomBytes(32));
let nonces = Buffer.alloc(0);
/** Random bytes cost less in bulk, which is how the library takes them. */
function nextNonce() {
  nonces = nonces.length > 12 ? nonces.subarray(12) : randomBytes(12 * 64);
  return nonces.subarray(0, 12);
}
const tagOf = (text) => createHmac("sha256", key).update(text).digest();

/** The least that `node:crypto` can do for each mode. */
export const bare = {
  plain: {
    close: (json) => Buffer.from(json).toString("base64"),
    open: (text) => Buffer.from(text, "base64").toString(),
  },
  signed: {
    close(json) {
      const payload = Buffer.from(json).toString("base64url");
      return `${payload}.${tagOf(payload).toString("base64url")}`;
    },
    open(text) {
      const [payload, tag] = text.split(".");
      if (!timingSafeEqual(tagOf(payload), Buffer.from(tag, "base64url")))
        throw new Error("forged");
      return Buffer.from(payload, "base64url").toString();
    },
  },
  encrypted: {
    close(json) {
      const nonce = nextNonce();
      const cipher = createCipheriv("aes-256-gcm", key, nonce);
      return Buffer.concat([
        nonce,
        cipher.update(json),
        cipher.final(),
        cipher.getAuthTag(),
      ]).toString("base64url");
    },
    open(text) {
      const box = Buffer.from(text, "base64url");
      const decipher = createDecipheriv("aes-256-gcm", key, box.subarray(0, 12));
      decipher.setAuthTag(box.subarray(-16));
      const json = decipher.update(box.subarray(12, -16)).toString();
      decipher.final();
      return json;
    },
  },
};

/** Written for this one schema, with no handling of faults. It sets the same headers as the library. */
export function floor(mode) {
  const { close, open } = bare[mode];
  function write(state) {
    const differing = {};
    for (const name in state) {
      if (name === "labels" ? state.labels.length : state[name] !== defaults[name])
        differing[name] = state[name];
    }
    return `issues=${close(JSON.stringify(differing))}${ATTRIBUTES}`;
  }
  return {
    write,
    async handle(request) {
      const { url } = request;
      const stored = JSON.parse(open(valueIn(request.headers.get("cookie"))));
      const start = url.indexOf("?");
      if (start >= 0) Object.assign(stored, fromQuery(new URLSearchParams(url.slice(start))));
      const state = schema.parse(stored);
      const headers = new Headers();
      headers.append("vary", "Cookie");
      headers.append("cache-control", "private, no-cache");
      if (start >= 0) headers.append("set-cookie", write(state));
      return { state, headers };
    },
  };
}
