import assert from "node:assert/strict";
import { createSealer } from "remix-cookie-state/cookies";
import { measure, table } from "./measure.js";
import { renderedLink } from "./rendered-link.js";
import { bare, floor, ironSession, nuqs, nuqsLink, ours, remix } from "./sides.js";
import { CHANGE, requestWith, SECRET, stateOf } from "./workload.js";

const VISITORS = 1000;
const secrets = [SECRET];
const states = Array.from({ length: VISITORS }, (_, visitor) => stateOf(visitor));

const modes = {
  plain: {
    ours: ours({}),
    "createCookie + zod": remix(),
    "nuqs + createCookie": nuqs(),
    floor: floor("plain"),
  },
  signed: {
    ours: ours({ secrets }),
    "signed createCookie + zod": remix(secrets),
    floor: floor("signed"),
  },
  encrypted: {
    ours: ours({ secrets, encrypt: true }),
    "iron-session + zod": ironSession(),
    floor: floor("encrypted"),
  },
};

/** A task for each side, once its answers to all requests have been checked. */
async function prepare(sides, { query, patch }) {
  const tasks = {};
  for (const [name, side] of Object.entries(sides)) {
    const requests = await Promise.all(
      states.map(async (state) => requestWith(await side.write(state), query)),
    );
    for (const [visitor, request] of requests.entries()) {
      const { state, headers } = await side.handle(request);
      const expected = { ...states[visitor], ...patch };
      assert.deepEqual(state, expected, name);
      assert.equal(headers.has("set-cookie"), !!query, name);
      if (query)
        assert.deepEqual(
          (await side.handle(requestWith(headers.get("set-cookie")))).state,
          expected,
          name,
        );
    }
    tasks[name] = (index) => side.handle(requests[index % VISITORS]);
  }
  return tasks;
}

function row(work, { ours, floor, ...peers }) {
  const fastest = Math.min(...Object.values(peers));
  const listed = Object.entries(peers).map(([name, time]) => `${name} ${time.toFixed(1)}`);
  return [work, ours, listed.join("; "), `${(fastest / ours).toFixed(2)}×`, floor ?? ""];
}

const rows = [];
for (const [mode, sides] of Object.entries(modes)) {
  rows.push(row(`${mode} restore`, await measure(await prepare(sides, {}))));
  rows.push(row(`${mode} change`, await measure(await prepare(sides, CHANGE))));
}

for (const [work, { query, patch }] of Object.entries({ restore: {}, change: CHANGE })) {
  const tasks = {};
  for (const name of ["ours", "nuqs + createCookie"]) {
    const side = modes.plain[name];
    const requests = await Promise.all(
      states.map(async (state) => requestWith(await side.write(state), query)),
    );
    const response = await side.respond(requests[7]);
    assert.deepEqual((await response.json()).state, { ...states[7], ...patch }, name);
    assert.deepEqual(
      [...response.headers.keys()],
      ["cache-control", "content-type", ...(query ? ["set-cookie"] : []), "vary"],
    );
    tasks[name] = (index) => side.respond(requests[index % VISITORS]);
  }
  rows.push(row(`${work}, up to the Response`, await measure(tasks)));
}

const { issues } = modes.plain.ours;
const link = await renderedLink(issues, states[7]);
const pageLinks = {
  ours: (page) => link({ page }),
  "nuqs' serializer": (page) => nuqsLink({ ...states[7], page }),
};
for (const [name, write] of Object.entries(pageLinks)) {
  assert.deepEqual(
    (await issues.parse({ params: write(3) })).state,
    { ...states[7], page: 3 },
    name,
  );
}
const timedPages = Object.entries(pageLinks).map(([name, write]) => [
  name,
  (index) => write(index % 500).charCodeAt(20),
]);
rows.push(row("the hook's link({ page })", await measure(Object.fromEntries(timedPages))));

const links = {
  ours: (state) => issues.toQueryString("/issues", state),
  "nuqs' serializer": (state) => nuqsLink("/issues", state),
  floor: ({ q, status, labels, sort, desc, page, size, assignee }) =>
    `/issues?assignee=${encodeURIComponent(assignee)}&desc=${desc}&${labels.map((label) => `labels=${encodeURIComponent(label)}`).join("&")}&page=${page}&q=${encodeURIComponent(q)}&size=${size}&sort=${sort}&status=${status}`,
};
for (const [name, link] of Object.entries(links)) {
  assert.deepEqual(
    (await issues.parse({ params: link(states[7]).split("?")[1] })).state,
    states[7],
    name,
  );
}
// Reading a character makes the engine join the pieces of a string, as sending it would.
const timed = Object.entries(links).map(([name, link]) => [
  name,
  (index) => link(states[index % VISITORS]).charCodeAt(20),
]);
rows.push(row("toQueryString", await measure(Object.fromEntries(timed))));
table(
  "Beside the peers, in microseconds",
  ["Work", "This library", "Peers", "Faster by", "Floor"],
  rows,
);

const opening = [];
for (const mode of ["signed", "encrypted"]) {
  const sealer = createSealer({ secrets, encrypt: mode === "encrypted" });
  const sealed = await Promise.all(states.map((state) => sealer.seal("issues", state)));
  const closed = states.map((state) => bare[mode].close(JSON.stringify(state)));
  const tasks = {
    ours: (index) => sealer.open("issues", sealed[index % VISITORS]),
    bare: (index) => JSON.parse(bare[mode].open(closed[index % VISITORS])),
  };
  for (const task of Object.values(tasks)) assert.deepEqual(await task(7), states[7]);
  const times = await measure(tasks);
  opening.push([mode, times.ours, times.bare, `${(times.ours / times.bare).toFixed(2)}×`]);
}
table(
  "Opening a value, in microseconds",
  ["Mode", "sealer.open", "node:crypto and JSON.parse", "Ratio"],
  opening,
);

const sizes = [];
for (const [mode, sides] of Object.entries(modes)) {
  for (const [name, side] of Object.entries(sides).filter(([name]) => name !== "floor")) {
    sizes.push([`${mode} cookie, ${name}`, (await side.write(states[7])).split(";")[0].length]);
  }
}
const view = await issues.load(requestWith(await issues.toCookie(states[7])));
table(
  "Bytes",
  ["What", "Bytes"],
  [...sizes, ["loader data", JSON.stringify(view.loaderData).length]],
);
