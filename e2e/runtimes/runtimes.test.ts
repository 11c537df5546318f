import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { Browser, post, request } from "../../test/browser.js";
import { freePort, serve } from "../serve.js";
import worker from "./worker.js";

const cwd = import.meta.dirname;
const bin = (name) => join(cwd, "node_modules/.bin", name);

const runtimes = {
  async workerd(port) {
    const out = join(cwd, "build");
    // The neutral platform has no node: modules, so an import of one would fail here.
    await build({
      entryPoints: [join(cwd, "worker.js")],
      outdir: out,
      bundle: true,
      format: "esm",
      platform: "neutral",
      mainFields: ["main"],
    });
    writeFileSync(
      join(out, "config.capnp"),
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (modules = [(name = "worker.js", esModule = embed "worker.js")], compatibilityDate = "2025-01-01"))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`,
    );
    return ["serve", "build/config.capnp"];
  },
  bun: (port) => [
    "--eval",
    `import worker from "./worker.js"; Bun.serve({ hostname: "127.0.0.1", port: ${port}, fetch: worker.fetch })`,
  ],
  deno: (port) => ["serve", "--no-lock", "--host", "127.0.0.1", "--port", `${port}`, "worker.js"],
};

test.for(Object.keys(runtimes))("%s and Node open each other's cookies", async (name) => {
  const port = await freePort();
  const env = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const server = await serve(bin(name), await runtimes[name](port), { cwd, port, env });
  const browser = new Browser();
  async function answer(handle, sent) {
    const response = await handle(sent);
    browser.take(response.headers);
    return response.json();
  }
  try {
    await answer(worker.fetch, request("/?q=Kraków"));
    const link = "?id=9007199254740993&q=Krak%C3%B3w";
    const there = await answer(fetch, post(server.origin, "id=9007199254740993", browser.cookie));
    expect(there).toMatchObject({ link, count: 2, note: "Kraków" });
    if (name === "workerd") expect(there.hasNode).toBe(false);
    expect(await answer(worker.fetch, request("/", browser.cookie))).toMatchObject({
      link,
      count: 3,
      note: "Kraków",
    });
  } finally {
    await server.stop();
  }
});
