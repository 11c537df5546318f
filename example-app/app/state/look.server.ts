import { defineState } from "remix-cookie-state";
import { z } from "zod";

/** Out of shared links, and changed without a request. */
const personal = { share: false, shallow: true };

export const look = defineState(
  "look",
  z.object({
    theme: z.enum(["auto", "light", "dark"]).default("auto"),
    density: z.enum(["roomy", "compact"]).default("roomy"),
  }),
  { fields: { theme: personal, density: personal } },
);
