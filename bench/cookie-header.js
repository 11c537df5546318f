// @ts-check
import assert from "node:assert/strict";
import { defineState } from "remix-cookie-state";
import { withCookieState } from "remix-cookie-state/build";
import { defineCookie, defineSession } from "remix-cookie-state/cookies";
import { measure, table } from "./measure.js";
import { SECRET, schema } from "./workload.js";

// A visitor decides the Cookie header. Each work repeats or makes up names that the library reads.

const secrets = [SECRET];
const auth = defineSession("auth", { secrets, chunks: 2 });
const plan = defineCookie("plan", { secrets });
const issues = defineState("issues", schema, { restore: "redirect", cookie: { secrets } });
const unstamped = (await defineCookie("auth", { secrets, encrypt: true }).serialize({})).split(
  ";",
)[0];
const signOut = auth.wrap((/** @type {Request} */ _request, session) => {
  session.destroy();
  return new Response("");
});

/** @type {(request: Request) => Promise<unknown>} */
const loadView = (request) => issues.load(request).then((view) => view.headers(), String);
/** @type {{ entry: { module: any } }} */
const { entry } = withCookieState({ entry: { module: {} }, routes: {} });
const REDIRECT = { status: 204, headers: { "X-Remix-Redirect": "/" } };
/** @type {(request: Request) => Promise<unknown>} */
const redirectOnRemix = (request) =>
  entry.module.handleDataRequest(new Response(null, REDIRECT), { request, context: {} });
/** @type {(index: number) => string} */
const scopeOf = (index) => `${index}`.padStart(22, "a");

/** @type {[string, (index: number) => string, (request: Request) => Promise<unknown>][]} */
const works = [
  ["A session's parts, repeated", () => "auth=c3.a; auth~1=; auth~2=", auth.load],
  [
    "A session's parts, each with another text",
    (n) => `auth=c3.${n}; auth~1=${n}; auth~2=${n}`,
    auth.load,
  ],
  ["Made-up parts, at a sign-out", (n) => `auth~${n + 1}=a`, signOut],
  ["Made-up messages, at a sign-out", (n) => `auth~flash.${n}=a`, signOut],
  ["Made-up sign-out markers", (n) => `auth~out.${n + 1}=1`, signOut],
  [
    "An old session beside lists of ended ones",
    (n) => `${unstamped}; auth~ended=${n}; auth~out.9${Date.now()}=1`,
    auth.load,
  ],
  ["A signed cookie, repeated", (n) => `plan=s1t.${n}..a`, plan.get],
  [
    "A view's cookie, inbox and count, repeated",
    (n) => `cm-issues=${n}; cm-issues~in=?q=${n}; cm-issues~try=`,
    loadView,
  ],
  ["Made-up scopes of a view", (n) => `cm-issues~${scopeOf(n)}=ey`, loadView],
  ["The same, at `forget`", (n) => `cm-issues~${scopeOf(n)}=ey`, issues.forget],
  ["Made-up messages, at a redirect on Remix", (n) => `auth~flash.${n}=a`, redirectOnRemix],
];

// `forget` says that it cannot delete that many.
console.warn = () => {};
const rows = [];
for (const [title, cookieAt, work] of works) {
  const tasks = Object.fromEntries(
    [1600, 16_000].map((bytes) => {
      let cookie = cookieAt(0);
      for (let index = 1; cookie.length < bytes; index++) cookie += `; ${cookieAt(index)}`;
      return [bytes, () => work(new Request("https://app.test/", { headers: { cookie } }))];
    }),
  );
  const { 1600: small, 16000: large } = await measure(tasks, { rounds: 5 });
  assert(large / small < 20, `${title}: the time grows faster than the header`);
  rows.push([title, small, large, `${(large / small).toFixed(1)}×`]);
}
table(
  "Growth with the Cookie header, in microseconds",
  ["The header holds", "1.6 kB", "16 kB", "Growth"],
  rows,
);
