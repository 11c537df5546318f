import assert from "node:assert/strict";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { frameworks } from "./frameworks.js";
import { freePort, serve, serveFixture } from "./serve.js";

/** Default settings but for the files, in front of two replicas. */
async function behindNginx(context, framework, cache) {
  const replicas = await Promise.all([serveFixture(framework), serveFixture(framework)]);
  const folder = mkdtempSync(join(tmpdir(), "nginx-"));
  const port = await freePort();
  chmodSync(folder, 0o755);
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; pid nginx.pid; events {}
    http {
      access_log off;
      ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`).join(" ")}
      proxy_cache_path cache keys_zone=all:1m;
      upstream app { ${replicas.map((replica) => `server 127.0.0.1:${replica.port};`).join(" ")} }
      server {
        listen 127.0.0.1:${port};
        add_header X-Cache $upstream_cache_status;
        add_header X-Replica $upstream_addr;
        location / { proxy_pass http://app; ${cache ? "proxy_cache all; proxy_cache_valid any 10m;" : ""} }
      }
    }`,
  );
  const nginx = await serve("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { port });
  context.after(async () => {
    await Promise.all([nginx, ...replicas].map((server) => server.stop()));
    rmSync(folder, { recursive: true });
  });
  return askerOf(nginx);
}

function askerOf({ origin }) {
  return async (path, init) => {
    const response = await fetch(origin + path, { redirect: "manual", ...init });
    return { status: response.status, headers: response.headers, text: await response.text() };
  };
}

/** Opens twenty tabs at once, each in a scope of its own, and gives the Cookie header that they leave. */
async function openTwentyTabs(ask, toPath) {
  const jar = new Map();
  const answers = await Promise.all(Array.from({ length: 20 }, (_, tab) => ask(toPath(tab))));
  for (const { status, headers } of answers) {
    assert.equal(status, 200);
    for (const line of headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) jar.set(name, value);
      else jar.delete(name);
    }
  }
  return [...jar].map((pair) => pair.join("=")).join("; ");
}

for (const framework of frameworks.filter(({ adapter }) => adapter === "remix")) {
  const dataUrl = (list, query, route = "list.%24mode") =>
    framework.name === "remix-classic"
      ? `${list}?_data=routes%2F${route}&${query}`
      : `${list}.data?${query}`;

  test(`${framework.name}: with the cache on, nobody sees another's view`, async (context) => {
    const ask = await behindNginx(context, framework, true);
    const asset = /\/assets\/[\w.-]+\.js/.exec((await ask("/away")).text)[0];
    await ask(asset);
    assert.equal((await ask(asset)).headers.get("x-cache"), "HIT");

    const replicas = new Set();
    // Neither /search nor the root has a `headers` export.
    for (const [list, route] of [["/list/full"], ["/list/short"], ["/search", "search"]]) {
      for (let visitor = 0; visitor < 20; visitor++) {
        const own = `visitor${visitor}x`;
        const cookie = (await ask(`${list}?q=${own}`)).headers.getSetCookie()[0].split(";")[0];
        for (const path of [list, dataUrl(list, "", route)]) {
          const { text, headers } = await ask(path, { headers: { cookie } });
          assert.deepEqual(new Set(text.match(/visitor\d+x/g)), new Set([own]));
          assert.doesNotMatch((await ask(path)).text, /visitor\d+x/);
          replicas.add(headers.get("x-replica"));
        }
      }
    }
    assert.equal(replicas.size, 2);
  });

  test(`${framework.name}: a public page comes from the cache, and a personal one never`, async (context) => {
    const ask = await behindNginx(context, framework, true);
    const cookie = (await ask("/list/short?q=tea")).headers.getSetCookie()[0].split(";")[0];
    const statuses = async (path) => [
      (await ask(path)).headers.get("x-cache"),
      (await ask(path, { headers: { cookie } })).headers.get("x-cache"),
      (await ask(path, { headers: { cookie } })).headers.get("x-cache"),
    ];
    assert.deepEqual(await statuses("/catalogue?page=2"), ["MISS", "HIT", "HIT"]);
    assert.deepEqual(await statuses("/list/short"), ["MISS", "MISS", "MISS"]);
  });

  test(`${framework.name}: twenty tabs at once lock nobody out of nginx or Node`, async (context) => {
    const node = await serveFixture(framework);
    context.after(node.stop);
    let longest = 0;
    for (const ask of [await behindNginx(context, framework, false), askerOf(node)]) {
      for (const list of ["alone", "child"]) {
        for (const length of [1, 30, 60, 100, 300, 700, 1000, 1400, 1440, 1450]) {
          const query = `q=${"q".repeat(length)}&area=${"a".repeat(length - 1)}`;
          const cookie = await openTwentyTabs(ask, (tab) => `/branches/${tab}/${list}?${query}`);
          longest = Math.max(longest, cookie.length);
          assert.equal((await ask("/away", { headers: { cookie } })).status, 200);
        }
      }
    }
    context.diagnostic(`The longest Cookie header had ${longest} bytes.`);
    assert.ok(longest < 6000);
  });

  test(`${framework.name}: with the cache off, no length of text gives a 502`, async (context) => {
    const ask = await behindNginx(context, framework, false);
    for (const list of ["/list/full", "/list/short"]) {
      for (const letter of ["a", "%E6%9D%B1"]) {
        // nginx itself answers 414 to a request line over 8 kB.
        for (let bytes = 0; bytes < 8000; bytes += 45) {
          const query = `theme=dark&q=${letter.repeat(bytes / letter.length)}`;
          const form = { method: "POST", body: new URLSearchParams(`${query}&redirect=1`) };
          const answers = await Promise.all([
            ask(`${list}?${query}`),
            ask(dataUrl(list, query)),
            ask(list, form),
          ]);
          assert.deepEqual(
            answers.map(({ status }) => status),
            [200, 200, 302],
            `${bytes} bytes`,
          );
        }
      }
    }
  });
}
