import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { defineState } from "../../packages/server/index.js";
import { SECRET } from "../browser.js";
import { checkProperty } from "../property.js";
import * as released from "../released/server-575d35a.js";
import { createApp, HostClient, hosts } from "./hosts.js";

// Requests that leave together know nothing of each other's cookies, and must not lock the visitor out.

const text = z.string().default("");
const perRequest = ({ params }) => ({ scope: params.tenant });
const COOKIES = [{}, { secrets: [SECRET], encrypt: true }];

function serve(host, { hasParent, cookie, library = { defineState } }) {
  const parent = library.defineState("tab-area", z.object({ area: text }), { perRequest, cookie });
  const list = library.defineState("tab-users", z.object({ q: text }), {
    perRequest,
    cookie,
    ...(hasParent && { parent }),
  });
  const show = (_args, view) => view.state;
  const action = async (args) => new Response("", { headers: await list.forget(args) });
  const layout = hasParent ? { loader: parent.wrap(show) } : {};
  return createApp(host, [layout, { loader: list.wrap(show), action }], {
    path: ":tenant",
    ...(library === released && { bound: (build) => build }),
  });
}

const addressOf = (tenant, [own, ofParent]) =>
  `/t${tenant}?q=${"q".repeat(own)}&area=${"a".repeat(ofParent)}`;
const searchIn = async (visitor, app, path) => (await (await visitor.ask(app, path)).json()).r1.q;

const length = fc.oneof(fc.nat(160), fc.nat(1500), fc.integer({ min: 1380, max: 1470 }));
const lengths = fc.tuple(length, length);
const orders = fc.array(fc.nat(12), { maxLength: 20, size: "max" });
const twenty = { minLength: 20, maxLength: 20 };

/** Twenty tabs open at once, after these earlier visits. The Cookie header must stay under `limit`. */
function staysUnder(limit, host, waves, { earlier = fc.constant([]), library } = {}) {
  const setups = fc.record({ hasParent: fc.boolean(), cookie: fc.constantFrom(...COOKIES) });
  return fc.asyncProperty(setups, earlier, waves, orders, async (setup, visits, wave, turns) => {
    const app = serve(host, { ...setup, library });
    const visitor = new HostClient();
    function arrive({ headers }) {
      visitor.take(headers);
      expect(visitor.cookie.length).toBeLessThan(limit);
      expect(visitor.lines.join("Set-Cookie: \r\n").length).toBeLessThan(3750);
    }
    for (const [tenant, own] of visits) await visitor.ask(app, addressOf(tenant, own));
    // Each tab leaves with the cookies that have arrived by then. Without `turns`, all leave before any arrives.
    const open = [];
    for (const [tab, own] of wave.entries()) {
      open.push(await visitor.send(app, addressOf(tab, own)));
      const turn = turns[tab];
      if (turn !== undefined && turn < open.length) arrive(...open.splice(turn, 1));
    }
    for (const answer of open) arrive(answer);
    for (const [tab, [own]] of wave.entries()) {
      const remembered = await searchIn(visitor, app, `/t${tab}`);
      const itsOwn = visits.filter(([tenant]) => tenant === tab).map(([, [earlier]]) => earlier);
      expect([0, own, ...itsOwn], "no tenant gets another's view").toContain(remembered.length);
    }
  });
}

const earlier = fc.array(fc.tuple(fc.nat(30), lengths), { maxLength: 16 });
const alike = lengths.map((own) => Array(20).fill(own));

describe.for(hosts)("$name", (host) => {
  const share = 1 / hosts.length / 2;

  test("twenty tabs with views of one size leave under 6,000 bytes", { timeout: 0 }, async () => {
    await checkProperty(staysUnder(6000, host, alike, { earlier }), 25, share);
  });

  test("any twenty stay under nginx's 8 kB, whatever was stored before", {
    timeout: 0,
  }, async () => {
    const waves = fc.oneof(alike, fc.array(lengths, twenty));
    await checkProperty(staysUnder(8000, host, waves, { earlier }), 25, share);
  });

  test("the last release fails that", async () => {
    const property = staysUnder(8000, host, alike, { library: released });
    expect((await fc.check(property, { seed: 17, endOnFailure: true })).failed).toBe(true);
  });

  test("small views that open at once are all remembered", async () => {
    const [visitor, app] = [new HostClient(), serve(host, {})];
    const tabs = [...Array(12).keys()];
    const answers = await Promise.all(tabs.map((tab) => visitor.send(app, `/t${tab}?q=tea${tab}`)));
    for (const { headers } of answers) visitor.take(headers);
    for (const tab of tabs) expect(await searchIn(visitor, app, `/t${tab}`)).toBe(`tea${tab}`);
  });

  describe.for(COOKIES)("with the cookie %j", (cookie) => {
    test("views in slots stay apart, until a larger one needs the oldest's place", async () => {
      const [visitor, app] = [new HostClient(), serve(host, { cookie })];
      const lengthsNow = async () => {
        const found = [];
        for (const tab of [0, 1, 2, 3, 4])
          found.push((await searchIn(visitor, app, `/t${tab}`)).length);
        return found;
      };
      for (const tab of [0, 1, 2, 3]) await visitor.ask(app, addressOf(tab, [200 + tab, 0]));
      expect(await lengthsNow()).toEqual([200, 201, 202, 203, 0]);

      await visitor.ask(app, addressOf(4, [1300, 0]));
      expect(visitor.jar.size, "the checksum goes with the view").toBe(8);
      expect(await lengthsNow()).toEqual([0, 201, 202, 203, 1300]);

      await visitor.ask(app, addressOf(4, [2, 0]));
      await visitor.ask(app, addressOf(3, [0, 0]));
      expect([await lengthsNow(), visitor.jar.size]).toEqual([[0, 201, 202, 0, 2], 6]);
      await visitor.ask(app, "/t0", { method: "POST" });
      expect(visitor.cookie).toBe("");
    });
  });

  test("a sealed view does not open under another scope's label", async () => {
    const [visitor, app] = [new HostClient(), serve(host, { cookie: COOKIES[1] })];
    for (const tab of [0, 1]) await visitor.ask(app, addressOf(tab, [200, 0]));
    const [first, second] = [0, 1].map((slot) => visitor.jar.get(`cm-tab-users~${slot}`));
    visitor.jar.set("cm-tab-users~1", second.slice(0, 21) + first.slice(21));
    expect(await searchIn(visitor, app, "/t1")).toBe("");
  });
});
