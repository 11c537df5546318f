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
// A visitor's first answer adds the checksum's cookie, which the browser then sends too.
const first = await fetch(`${server.origin}/plugin/state`, { headers: cookies.ours });
await first.text();
cookies.ours.cookie = first.headers
  .getSetCookie()
  .map((line) => line.split(";")[0])
  .join("; ");
const open = (path) =>
  new Promise((resolve, reject) =>
    get(
      server.origin + path,
      { agent, headers: path.startsWith("/bare/state") ? cookies.peer : cookies.ours },
      resolve,
    ).on("error", reject),
  );
// The client shares the cores, so it parses one answer of each route and only receives the others.
const receive = async (path) => once((await open(path)).resume(), "end");

/** The apps under /plugin and /bare take turns. One inherits the other's garbage, so their order changes too. */
async function inTurns(path, { rounds, warmUp }, measureRate) {
  const rates = { plugin: [], bare: [] };
  const apps = Object.keys(rates);
  for (const app of apps)
    assert.equal((await json(await open(`/${app}${path}`))).state.q, stateOf(7).q);
  for (let round = -warmUp; round < rounds; round++) {
    for (const app of round % 2 ? apps.toReversed() : apps) {
      const rate = await measureRate(`/${app}${path}`);
      if (round >= 0) rates[app].push(rate);
    }
  }
  // The machine's speed drifts, so each round is compared with the other app's next to it.
  const ratio = median(rates.plugin.map((rate, round) => rate / rates.bare[round]));
  return [median(rates.plugin), median(rates.bare), `${ratio.toFixed(3)}×`];
}

async function rateUnderLoad(path) {
  const start = performance.now();
  let answers = 0;
  async function connection() {
    for (; performance.now() - start < ROUND_MS; answers++) await receive(path);
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return (answers * 1000) / (performance.now() - start);
}

async function rateOfOne(path) {
  const start = performance.now();
  await receive(path);
  return 1000 / (performance.now() - start);
}

const underLoad = (path) => inTurns(path, { rounds: 151, warmUp: 30 }, rateUnderLoad);
// Rounds under load differ by more than the plugin costs. Single requests that take turns do not.
const oneByOne = (path) => inTurns(path, { rounds: 10_001, warmUp: 10_000 }, rateOfOne);

try {
  table(
    "A route under remix-serve, in requests per second",
    ["Work", "This library", "nuqs + createCookie", "Ratio"],
    [
      ["Restoring", ...(await underLoad("/state"))],
      ["Storing a change", ...(await underLoad("/state?size=50"))],
    ],
  );
  table(
    "A route that does not use the library, in requests per second on one connection",
    ["Route", "With the plugin", "Without", "Ratio"],
    [
      ["A resource route", ...(await oneByOne("/constant"))],
      ["A page with two loaders", ...(await oneByOne("/layout/page"))],
    ],
  );
} finally {
  agent.destroy();
  await server.stop();
}
