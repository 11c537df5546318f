import { defineSession, type Session } from "remix-cookie-state/cookies";
import { z } from "zod";
import { MAX_NAME, MAX_VIEWS, type NamedView } from "../data/views";
import { cityList } from "./cities.server";
import { secrets } from "./secrets.server";

/** A cookie holds about 3,000 bytes, and shares a response's headers with the list's own. */
const MAX_BYTES = 1200;

export const presets: NamedView[] = [
  { name: "Capitals", link: cityList.toQueryString("/cities", { capitals: true }) },
  { name: "Largest cities", link: cityList.toQueryString("/cities", { min: 5_000_000 }) },
  {
    name: "Nordic countries",
    link: cityList.toQueryString("/cities", { countries: ["DK", "FI", "IS", "NO", "SE"] }),
  },
];

/** A real app would keep these with the account. */
export const savedViews = defineSession("views", {
  secrets,
  rolling: true,
  schema: z.object({
    saved: z.array(z.object({ name: z.string(), link: z.string() })).default([]),
  }),
});

export type Saved = Session<{ saved: NamedView[] }>;

/** Why a view cannot be saved beside the others, if it cannot. */
export function findRefusal(view: NamedView, others: NamedView[]): string | undefined {
  if (!view.name || view.name.length > MAX_NAME)
    return `Give the view a name of up to ${MAX_NAME} characters.`;
  if (others.length >= MAX_VIEWS) return `You can keep ${MAX_VIEWS} views. Delete one first.`;
  if (Buffer.byteLength(JSON.stringify([...others, view])) > MAX_BYTES)
    return "There is no room for this view. Choose fewer filters, or delete another view.";
  return undefined;
}
