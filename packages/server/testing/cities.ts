import { z } from "zod";
import { defineState } from "../index.js";

export const schema = z.object({
  q: z.string().default(""),
  countries: z.array(z.string()).default([]),
  capitals: z.boolean().default(false),
  sort: z.enum(["population", "name"]).default("population"),
  since: z.date().optional(),
  page: z.int().min(1).default(1),
});

export const defineCities = (options = {}) =>
  defineState("cities", schema, {
    ...options,
    fields: { page: { resetOn: ["q", "countries", "sort"] }, ...options.fields },
  });

/** A state with the one field `x`. */
export const single = (x, options) => defineState("single", z.object({ x }), options);
