import { join } from "node:path";
import * as nuqs from "nuqs/server";
import { expect, test } from "vitest";
import { samples, writeApp } from "./samples.js";

test("the manual's definition reads links that nuqs wrote", async () => {
  const path = "app/state/trips.server.ts";
  const app = writeApp(
    ".cache/nuqs",
    samples.filter((sample) => sample.path === path),
  );
  const { trips } = await import(join(app, path));
  const serialize = nuqs.createSerializer({
    tags: nuqs.parseAsArrayOf(nuqs.parseAsString),
    since: nuqs.parseAsIsoDate,
    at: nuqs.parseAsIsoDateTime,
    stamp: nuqs.parseAsTimestamp,
    page: nuqs.parseAsIndex,
    filters: nuqs.parseAsJson((value) => value),
  });
  const state = {
    tags: ["Washington, D.C.", "50%", "a+b"],
    since: new Date("2026-03-01"),
    at: new Date("2026-03-01T10:30:00.123Z"),
    stamp: new Date(1772323200123),
    page: 2,
    filters: [
      { id: "city", value: "a,b&c" },
      { id: "kind", value: '"' },
    ],
  };
  const view = await trips.parse({ params: serialize(state) });
  expect([view.state, view.problems]).toEqual([state, []]);
});
