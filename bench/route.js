import assert from "node:assert/strict";
import { once } from "node:events";
import { Agent, get } from "node:http";
import { json } from "node:stream/consumers";
import { freePort, serve } from "../e2e/serve.js";
import { median, table } from "./measure.js";
import { nuqs, ours } from "./sides.js";
import { stateOf } from "./workload.js";

const CONNECTIONS = 16;
const ROUND_MS = 100;

const server = await serve(
  process.execPath,
  ["../node_modules/@remix-run/serve/dist/cli.js", "route-build.js"],
  {
    cwd: new URL(".", import.meta.url),
    env: { NODE_ENV: "production" },
    port: await freePort(),
  },
);
const agent = new Agent({ keepAlive: true });
const cookieOf = async (side) => ({ cookie: (await side.write(stateOf(7))).split(";")[0] });
const cookies = { ours: await cookieOf(ours({})), peer: await cookieOf(nuqs()) };
const open = (path) =>
  new Promise((resolve, reject) =>
    get(
      server.origin + path,
      { agent, headers: path.startsWith("/peer") ? cookies.peer : cookies.ours },
      resolve,
    ).on("error", reject),
  );
// The client shares the cores, so it parses one answer of a round and only receives the others.
const receive = async (path) => once((await open(path)).resume(), "end");

const paths = {
  "A constant": "/without",
  "This library, restoring": "/ours",
  "nuqs + createCookie, restoring": "/peer",
  "This library, storing a change": "/ours?size=50",
  "nuqs + createCookie, storing a change": "/peer?size=50",
};
const rates = Object.fromEntries(Object.keys(paths).map((name) => [name, []]));
try {
  for (let round = -15; round < 151; round++) {
    // A route inherits the garbage of the one before it, so every other round runs backwards.
    const order = Object.entries(paths);
    for (const [name, path] of round % 2 ? order.reverse() : order) {
      assert.equal((await json(await open(path))).state.q, stateOf(7).q);
      const start = performance.now();
      let answers = 0;
      const connection = async () => {
        for (; performance.now() - start < ROUND_MS; answers++) await receive(path);
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, connection));
      if (round >= 0) rates[name].push((answers * 1000) / (performance.now() - start));
    }
  }
} finally {
  agent.destroy();
  await server.stop();
}

/** The machine's speed drifts, so each round is compared with the peer's next to it. */
function row(work) {
  const [ours, peer] = [rates[`This library, ${work}`], rates[`nuqs + createCookie, ${work}`]];
  const ratio = median(ours.map((rate, round) => rate / peer[round]));
  return [work, median(ours), median(peer), `${ratio.toFixed(2)}×`, median(rates["A constant"])];
}
table(
  "A route under remix-serve, in requests per second",
  ["Work", "This library", "nuqs + createCookie", "Ratio", "A constant"],
  [row("restoring"), row("storing a change")],
);
