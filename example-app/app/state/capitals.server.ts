import { defineState } from "remix-cookie-state";
import { z } from "zod";

/** With `key: false` on every field it remembers nothing, so its page is the same for everybody. */
export const capitalList = defineState("capitals", z.object({ page: z.int().min(1).default(1) }), {
  links: "short",
  fields: { page: { key: false } },
});
