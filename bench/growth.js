// @ts-check
import assert from "node:assert/strict";
import { defineState } from "remix-cookie-state";
import { z } from "zod";
import { measure, table } from "./measure.js";

/**
 * A schema, a query for it, and how an app would read that query by hand.
 * @typedef {{ shape: z.ZodRawShape, query: string, read(params: URLSearchParams): object }} Input
 */

/** @type {(size: number, prefix: string) => string[]} */
const names = (size, prefix) => Array.from({ length: size }, (_, index) => prefix + index);

/** @type {{ title: string, usual: number, make(size: number): Input }[]} */
const works = [
  {
    title: "Fields, all in the link",
    usual: 8,
    make: (size) => ({
      shape: Object.fromEntries(names(size, "f").map((name) => [name, z.int().min(0).default(0)])),
      query: `${names(size, "f").join("=7&")}=7`,
      read: (params) => Object.fromEntries([...params].map(([name, text]) => [name, +text])),
    }),
  },
  {
    title: "Items of a list",
    usual: 10,
    make: (size) => ({
      shape: { x: z.array(z.int()).default([]) },
      query: "x=7&".repeat(size),
      read: (params) => ({ x: params.getAll("x").map(Number) }),
    }),
  },
  {
    title: "Foreign parameters",
    usual: 100,
    make: (size) => ({
      shape: { x: z.int().default(0) },
      query: `${"other=1&".repeat(size)}x=1`,
      read: (params) => ({ x: Number(params.get("x")) }),
    }),
  },
  {
    title: "Letters of a text",
    usual: 10_000,
    make: (size) => ({
      shape: { x: z.string().default("") },
      query: `x=${"a".repeat(size)}`,
      read: (params) => ({ x: params.get("x") }),
    }),
  },
  {
    title: "Members of a JSON field",
    usual: 100,
    make: (size) => ({
      shape: { x: z.record(z.string(), z.int()).default({}) },
      query: `x=${JSON.stringify(Object.fromEntries(names(size, "k").map((key) => [key, 7])))}`,
      read: (params) => ({ x: JSON.parse(params.get("x") ?? "") }),
    }),
  },
];

const rows = [];
for (const { title, usual, make } of works) {
  /** @type {Record<string, number>[]} */
  const times = [];
  for (const size of [usual, usual * 10, usual * 100]) {
    const { shape, query, read } = make(size);
    const schema = z.object(shape);
    const definition = defineState("list", schema, { cookie: { budget: 8192 } });
    const byHand = () => schema.parse(read(new URLSearchParams(query)));
    assert.deepEqual((await definition.parse({ params: query })).state, byHand());
    const tasks = {
      "this library": async () => (await definition.parse({ params: query })).json(),
      // This library's answer carries the state for the hook.
      "by hand": () => new Response(JSON.stringify(byHand())),
    };
    times.push(await measure(tasks, { rounds: 11 }));
  }
  for (const side of Object.keys(times[0])) {
    const [small, medium, large] = times.map((time) => time[side]);
    rows.push([`${title}, ${side}`, usual, small, medium, large, `${Math.round(large / small)}×`]);
  }
}
table(
  "Growth: from a query to a Response, in microseconds",
  ["What grows", "n", "At n", "At 10 n", "At 100 n", "From n to 100 n"],
  rows,
);
