// @ts-check
import assert from "node:assert/strict";
import { defineSession } from "remix-cookie-state/cookies";
import { measure, table } from "./measure.js";
import { requestWith, SECRET } from "./workload.js";

const VISITORS = 1000;

/** @type {{ defineSession: typeof defineSession }} */
const released = await import(new URL("../test/released/server-575d35a.js", import.meta.url).href);

/**
 * The ways to read a session, each with the cookies that this version writes.
 * @param {typeof defineSession} define
 * @returns {Promise<Record<string, (index: number) => Promise<unknown>>>}
 */
async function readers(define) {
  const auth = define("auth", { secrets: [SECRET] });
  /** @type {(user: number, cookie: string, signsOut?: boolean) => Promise<string>} */
  async function write(user, cookie, signsOut) {
    const session = await auth.load(new Request("https://app.test/", { headers: { cookie } }));
    if (signsOut) session.destroy();
    Object.assign(session.data, { user, name: `Visitor ${user}`, roles: ["staff"] });
    const lines = (await session.headers()).getSetCookie();
    return lines.map((line) => line.split(";")[0]).join("; ");
  }
  /** @type {[Request[], Request[]]} */
  const [usual, marked] = [[], []];
  for (let user = 0; user < VISITORS; user++) {
    const cookie = await write(user, "");
    usual.push(requestWith(cookie));
    const [own, marker] = (await write(user, cookie, true)).split("; ");
    const headers = { cookie: `${requestWith(own).headers.get("cookie")}; ${marker}` };
    marked.push(new Request("https://app.test/issues", { headers }));
  }
  const loader = auth.wrap((_args, session) => session.data.user);
  /** @type {(requests: Request[], index: number) => { request: Request, params: object }} */
  const args = (requests, index) => ({ request: requests[index % VISITORS], params: {} });
  return {
    "load(request)": async (index) => (await auth.load(usual[index % VISITORS])).data.user,
    "A wrapped loader": (index) => loader(args(usual, index)),
    "The same after an earlier sign-out": (index) => loader(args(marked, index)),
  };
}

const [now, before] = [await readers(defineSession), await readers(released.defineSession)];
const rows = [];
for (const work in now) {
  assert.deepEqual([await now[work](7), await before[work](7)], [7, 7]);
  // A round must hold several collections of garbage, which are a large part of the cost.
  const times = await measure(
    { now: now[work], before: before[work] },
    { rounds: 15, roundMs: 400 },
  );
  rows.push([work, times.now, times.before, `${(times.now / times.before).toFixed(2)}×`]);
}
table("Reading a session, in microseconds", ["Work", "Now", "At 575d35a", "Ratio"], rows);
