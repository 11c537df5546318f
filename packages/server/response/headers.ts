import { linesOf } from "../../cookies/index.js";
import type { Visit } from "../request/visit.js";
import { addVary, PRIVATE } from "./cache-headers.js";
import { mustNotBeReused } from "./unstored.js";

/** A bare address then has two answers, by where its request comes from. */
function dependsOnSender({ model, merged }: Visit): boolean {
  return model.redirects && merged.bare;
}

/** Marks a response as depending on the visitor's cookies. The app's own `Cache-Control` stays if it can. */
export function addCacheHeaders(headers: Headers, visits: Visit[]): void {
  const hasTwoAnswers = visits.some(dependsOnSender);
  addVary(headers, hasTwoAnswers ? "Cookie, Referer" : "Cookie");
  if (hasTwoAnswers || !headers.has("cache-control") || visits.some(mustNotBeReused))
    headers.set("cache-control", PRIVATE);
}

export function setsCookie(headers: Headers, name: string): boolean {
  return linesOf(headers).some((line) => line.startsWith(`${name}=`));
}

/** Adds the lines for the cookies that the handler has not set itself. */
export function addMissingLines(headers: Headers, lines: string[]): void {
  const missing = lines.filter((line) => !setsCookie(headers, line.slice(0, line.indexOf("="))));
  for (const line of missing) headers.append("set-cookie", line);
}
