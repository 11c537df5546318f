import { defineState } from "remix-cookie-state";
import { z } from "zod";
import { secrets } from "./secrets.server";

export const cityList = defineState(
  "cities",
  z.object({
    q: z.string().default(""),
    countries: z.array(z.string()).default([]),
    min: z.int().min(0).optional(),
    max: z.int().min(0).optional(),
    capitals: z.boolean().default(false),
    sort: z.enum(["population", "name", "country"]).default("population"),
    desc: z.boolean().default(true),
    page: z.int().min(1).default(1),
  }),
  {
    fields: { page: { resetOn: ["q", "countries", "min", "max", "capitals", "sort", "desc"] } },
    cookie: { secrets },
  },
);
