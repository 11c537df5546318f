import { z } from "zod";

export const SECRET = "a secret for the benchmark, 32 characters or more";

export const STATUSES = ["all", "open", "closed"];
export const SORTS = ["created", "updated", "title"];

export const schema = z.object({
  q: z.string().default(""),
  status: z.enum(STATUSES).default("all"),
  labels: z.array(z.string()).default([]),
  sort: z.enum(SORTS).default("created"),
  desc: z.boolean().default(false),
  page: z.int().min(1).default(1),
  size: z.int().min(1).max(100).default(25),
  assignee: z.string().default(""),
});

export const defaults = schema.parse({});

/** Five of the eight fields are not default, and no two visitors have the same. */
export const stateOf = (visitor) => ({
  ...defaults,
  q: `disk full ${visitor}`,
  status: "open",
  labels: ["bug", "storage"],
  desc: true,
  page: 2 + (visitor % 50),
});

export const CHANGE = { query: "?page=77&sort=updated", patch: { page: 77, sort: "updated" } };

/** The state's cookie, between two foreign ones. */
export function requestWith(line, query = "") {
  const cookie = `_ga=GA1.1.1234567890.1700000000; ${line.split(";")[0]}; consent=essential`;
  return new Request(`https://app.test/issues${query}`, { headers: { cookie } });
}
