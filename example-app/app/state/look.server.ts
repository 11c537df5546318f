import { defineState } from "remix-cookie-state";
import { z } from "zod";

/** The theme stays out of shared links, and changes without a request. */
export const look = defineState(
  "look",
  z.object({ theme: z.enum(["auto", "light", "dark"]).default("auto") }),
  { fields: { theme: { share: false, shallow: true } } },
);
