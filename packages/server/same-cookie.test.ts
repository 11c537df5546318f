import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineState } from "./index.js";
import { single } from "./testing/cities.js";

const withField = (name) => z.object({ [name]: z.int().default(0) });
let warn: ReturnType<typeof vi.spyOn>;
beforeEach(() => {
  warn = vi.spyOn(console, "warn").mockImplementation(() => {});
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test("two definitions with one name and different fields get a warning", () => {
  defineState("twice", withField("a"));
  defineState("twice", withField("a"));
  expect(warn).not.toHaveBeenCalled();
  defineState("twice", withField("b"));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"twice".*another name/)]]);
});

test("also in two files that load at different times", async () => {
  await single(z.int().default(0));
  warn.mockClear();
  defineState("single", withField("b"));
  expect(warn).toHaveBeenCalledOnce();
});

test("a hot reload gets none, and neither does production", async () => {
  await defineState("reloaded", withField("a"));
  defineState("reloaded", withField("b"));
  vi.stubEnv("NODE_ENV", "production");
  defineState("reloaded", withField("c"));
  expect(warn).not.toHaveBeenCalled();
});
