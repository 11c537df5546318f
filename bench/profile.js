import { Session } from "node:inspector/promises";
import { table } from "./measure.js";
import { ours } from "./sides.js";
import { CHANGE, requestWith, SECRET, stateOf } from "./workload.js";

// node bench/profile.js [plain|signed|encrypted] [restore|change]
const [mode = "plain", work = "restore"] = process.argv.slice(2);
const CALLS = 400_000;
const side = ours(mode === "plain" ? {} : { secrets: [SECRET], encrypt: mode === "encrypted" });
const requests = [];
for (let visitor = 0; visitor < 1000; visitor++) {
  requests.push(
    requestWith(await side.write(stateOf(visitor)), work === "change" ? CHANGE.query : ""),
  );
}

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.start");
for (let call = 0; call < CALLS; call++) await side.handle(requests[call % 1000]);
const { profile } = await session.post("Profiler.stop");

const each = (profile.endTime - profile.startTime) / CALLS;
const shares = new Map();
for (const { callFrame, hitCount } of profile.nodes) {
  const name = `${callFrame.functionName} ${callFrame.url.split("/").slice(-2).join("/")}`;
  shares.set(name, (shares.get(name) ?? 0) + (100 * hitCount) / profile.samples.length);
}
table(
  `${mode} ${work}: ${each.toFixed(1)} microseconds`,
  ["Function", "Own time, %"],
  [...shares].sort((a, b) => b[1] - a[1]).slice(0, 24),
);
