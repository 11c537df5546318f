import { describe, expect, test } from "vitest";
import { definePair } from "../../packages/server/testing/period.js";
import { SECRET } from "../browser.js";
import { createApp, dataPath, FORM, fetchedFrom, HostClient, hosts, targetOf } from "./hosts.js";

describe.for(hosts)("$name", (host) => {
  test.for([
    [1400, 0],
    [800, 1300],
    [1400, 1300],
  ])(
    "a parent of %i letters and a child of %i stay within nginx's buffer",
    async ([ofParent, ofChild]) => {
      // Most frameworks send equal lines once, and two encrypted lines are never equal.
      const { period, orders } = definePair({ cookie: { secrets: [SECRET], encrypt: true } });
      const app = createApp(host, [
        { loader: period.wrap(() => ({})) },
        { loader: orders.wrap(() => ({})) },
      ]);
      const [region, q] = ["r".repeat(ofParent), "q".repeat(ofChild)];
      const visitor = new HostClient();
      // What has no room in the first response is stored by the next.
      for (const _turn of [1, 2]) {
        await visitor.ask(app, `/page?region=${region}&q=${q}`);
        expect(
          visitor.lines.map((line) => `Set-Cookie: ${line}\r\n`).join("").length,
        ).toBeLessThanOrEqual(3496);
      }
      const view = await orders.parse({ cookie: visitor.cookie });
      expect([view.parent.state.region, view.state.q]).toEqual([region, q]);
    },
  );

  describe.for([
    ["redirect", "redirect"],
    ["redirect", "render"],
    ["render", "redirect"],
    ["redirect-always", "redirect-always"],
  ])("a layout with %s above a page with %s", ([ofParent, ofChild]) => {
    const { period, orders } = definePair({ restore: ofParent }, { restore: ofChild });
    const toList = () => new Response(null, { status: 302, headers: { Location: "/page" } });
    const app = createApp(host, [
      { loader: period.wrap((_args, view) => ({ shown: view.state })) },
      {
        loader: orders.wrap((_args, view) => ({ shown: { ...view.parent.state, ...view.state } })),
        action: orders.wrap(toList),
      },
    ]);
    const LINK = "/page?days=30&page=3&q=tea";
    async function start() {
      const visitor = new HostClient();
      await visitor.ask(app, LINK);
      return visitor;
    }

    test("one redirect restores a document", async () => {
      const visitor = await start();
      expect(await targetOf(await visitor.ask(app, "/page"))).toBe(LINK);
      expect(await (await visitor.ask(app, LINK)).json()).toMatchObject({
        root: { shown: { days: 30 } },
        r1: { shown: { days: 30, page: 3 } },
      });
      expect([...visitor.jar.keys()].sort()).toEqual([
        "cm-orders",
        "cm-orders~sum",
        "cm-period",
        "cm-period~sum",
      ]);
    });

    test("one redirect restores a navigation", async () => {
      const visitor = await start();
      const headers = fetchedFrom("/away");
      const response = await visitor.ask(app, dataPath(host, "/page", "r1"), { headers });
      expect(await targetOf(response)).toBe(LINK);
    });

    test.runIf(ofChild !== "render")("an action returns to the views of its page", async () => {
      const headers = { ...FORM.headers, referer: `https://app.test${LINK}` };
      const response = await new HostClient().ask(app, "/page", { ...FORM, headers });
      expect(await targetOf(response)).toBe("/page?page=3&q=tea&days=30");
    });
  });
});

test("a layout's redirect has nothing of another visitor's page, although they share `params`", async () => {
  const perRequest = ({ request }) => ({ defaults: { city: request.headers.get("x-city") } });
  const { period, orders } = definePair({ restore: "redirect-always" }, { perRequest });
  const params = {};
  const ask = (state, city) =>
    state
      .load({
        request: new Request("https://app.test/page", { headers: { "x-city": city } }),
        params,
      })
      .catch((thrown) => thrown.headers.get("Location"));
  expect(await Promise.all([ask(period, "Turku"), ask(orders, "Oslo")])).toEqual([
    "/page?days=7",
    "/page?city=Oslo&days=7",
  ]);
});
