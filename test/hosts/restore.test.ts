import { describe, expect, test } from "vitest";
import { defineCities } from "../../packages/server/testing/cities.js";
import { createApp, dataPath, FORM, fetchedFrom, HostClient, hosts, targetOf } from "./hosts.js";

const cities = defineCities({ restore: "redirect" });

describe.for(hosts)("$name", (host) => {
  describe.for(["", "/app"])("with the basename %j", (base) => {
    async function start() {
      const seen = [];
      async function loader({ request }) {
        seen.push(new URL(request.url).searchParams.get("page"));
        return (await cities.load(request)).json();
      }
      const modules = [{}, { loader, action: () => null }];
      const app = createApp(host, modules, { basename: base || undefined });
      const visitor = new HostClient();
      await visitor.ask(app, `${base}/page?page=5`);
      seen.length = 0;
      return { app, visitor, seen };
    }
    const data = (query) => dataPath(host, `${base}/page`, "r1", query);

    test("a document is restored by one redirect", async () => {
      const { app, visitor, seen } = await start();
      const response = await visitor.ask(app, `${base}/page?own=1`);
      const target = await targetOf(response);
      expect(target).toBe(`${base}/page?own=1&page=5`);
      expect(response.headers.get("Cache-Control")).toBe("private, no-store");
      expect((await visitor.ask(app, target)).status).toBe(200);
      expect(seen).toEqual([null, "5"]);
    });

    test("a navigation from another page is redirected", async () => {
      const { app, visitor } = await start();
      const response = await visitor.ask(app, data(), { headers: fetchedFrom(`${base}/away`) });
      expect(await targetOf(response, base)).toBe(`${base}/page?page=5`);
    });

    // The other routers take a final slash off the URL of a data request.
    const withSlash = host.isClassic ? dataPath(host, "/page/", "r1") : "/page/_.data";
    test.for(host.isClassic || host.name.endsWith("8") ? ["/away", "/page"] : [])(
      "a navigation from %s keeps its final slash",
      async (from) => {
        const { app, visitor } = await start();
        // The page itself is restored only when it reloads.
        visitor.jar.set("cm-cities~in~tab", "1");
        const headers = fetchedFrom(base + from);
        const response = await visitor.ask(app, base + withSlash, { headers });
        expect(await targetOf(response, base)).toBe(`${base}/page/?page=5`);
      },
    );

    test("a navigation from the page itself clears the view", async () => {
      const { app, visitor, seen } = await start();
      const headers = fetchedFrom(`${base}/page?page=5`);
      expect((await visitor.ask(app, data(), { headers })).status).toBe(200);
      expect((await visitor.ask(app, `${base}/page`)).status).toBe(200);
      expect([visitor.cookie, seen]).toEqual(["", [null, null]]);
    });

    test("a form's POST gets its page", async () => {
      const { app, visitor } = await start();
      expect((await visitor.ask(app, `${base}/page`, FORM)).status).toBe(200);
    });
  });
});
