import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { freePort, serve } from "../../e2e/serve.js";
import { Client, post, request } from "../browser.js";
import worker from "./worker.js";

// That folder has the runtimes, and the package as its tarball installs it.
const cwd = join(import.meta.dirname, "../../pinned/runtimes");
const bin = (name) => join(cwd, "node_modules/.bin", name);
cpSync(join(import.meta.dirname, "worker.js"), join(cwd, "worker.js"));

/** `compatibility` is the worker's date and flags. */
function workerd(compatibility) {
  return async (port) => {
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
        services = [(name = "main", worker = (modules = [(name = "worker.js", esModule = embed "worker.js")], ${compatibility}))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`,
    );
    return ["serve", "build/config.capnp"];
  };
}

const runtimes = {
  workerd: workerd('compatibilityDate = "2025-01-01"'),
  "workerd with the flag for Node": workerd(
    'compatibilityDate = "2025-10-01", compatibilityFlags = ["nodejs_compat"]',
  ),
  "workerd with a date that implies Node": workerd('compatibilityDate = "2026-10-01"'),
  bun: (port) => [
    "--eval",
    `import worker from "./worker.js"; Bun.serve({ hostname: "127.0.0.1", port: ${port}, fetch: worker.fetch })`,
  ],
  deno: (port) => ["serve", "--no-lock", "--host", "127.0.0.1", "--port", `${port}`, "worker.js"],
};

test.for(Object.keys(runtimes))("%s and Node open each other's cookies", async (name) => {
  const port = await freePort();
  const env = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const server = await serve(bin(name.split(" ")[0]), await runtimes[name](port), {
    cwd,
    port,
    env,
  });
  const browser = new Client();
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
    expect(await answer(worker.fetch, request("/", browser.cookie))).toMatchObject({
      link,
      count: 3,
      note: "Kraków",
    });
    if (!name.startsWith("workerd")) return;
    const compressed = await fetch(`${server.origin}/compressed`);
    expect([await compressed.text(), compressed.headers.has("set-cookie")]).toEqual(["tea", true]);
    const upgrade = get(server.origin, {
      headers: {
        connection: "Upgrade",
        upgrade: "websocket",
        "sec-websocket-version": "13",
        "sec-websocket-key": "AAAAAAAAAAAAAAAAAAAAAA==",
      },
    });
    const [{ statusCode, headers }, socket] = await Promise.race([
      once(upgrade, "upgrade"),
      once(upgrade, "response"),
    ]);
    socket?.destroy();
    expect([statusCode, headers["set-cookie"]]).toEqual([
      101,
      [expect.stringMatching(/^visits=e1t/)],
    ]);
  } finally {
    await server.stop();
  }
});
