import { defineState } from "remix-cookie-state";
import { z } from "zod";

export const countryList = defineState(
  "countries",
  z.object({
    q: z.string().default(""),
    sort: z.enum(["name", "cities", "population"]).default("name"),
    desc: z.boolean().default(false),
    page: z.int().min(1).default(1),
  }),
  { links: "short", fields: { page: { resetOn: ["q", "sort", "desc"] } } },
);
