import { findExchange, isHttps, nameIn, readJar } from "../../cookies/index.js";
import { attributesOf, type Definition, headerRoom, isNameOf } from "../cookie/state-cookie.js";
import { Peers } from "../open/visit.js";
import type { RouteArgs } from "../request/request.js";
import { writeAtBoundary } from "./commit.js";
import { deletionsWithin } from "./deletions.js";

/** A state's `forget`. Behind a boundary it holds whatever the handler answers, and no view is stored after it. */
export function forget(definitions: Definition[], args: RouteArgs): Headers {
  const exchange = findExchange(args);
  const lines = deletionsOfAll(definitions, args.request, !!exchange?.isInFramework);
  if (exchange) {
    const peers = Peers.of({ exchange, request: args.request });
    for (const { cookie } of definitions) peers.forgotten.cookies.add(cookie);
    for (const line of lines) peers.forgotten.lines.add(line);
    exchange.giveOut(lines);
    writeAtBoundary(exchange, peers);
  }
  return new Headers(lines.map((line): [string, string] => ["Set-Cookie", line]));
}

/** The lines that delete all cookies of these states in every scope, within a proxy's buffer. */
function deletionsOfAll(
  definitions: Definition[],
  request: Request,
  hasChecksums: boolean,
): string[] {
  const jar = readJar(request.headers.get("cookie"));
  const cookies = [...new Set(definitions)].flatMap(({ cookie }) => {
    const sent = [...jar.keys()].filter((name) => isNameOf(cookie, name));
    // Those without a scope go unseen too: they may have a narrower path, or be written just now.
    const names = new Set([cookie.names.cookie, cookie.names.inbox, ...sent]);
    if (hasChecksums) names.add(cookie.names.checksum);
    const { options } = attributesOf(cookie, isHttps(request));
    return [...names].map((name) => ({ name, options }));
  });
  const fitting = deletionsWithin(cookies, jar, headerRoom(definitions[0]!.cookie));
  const deleted = new Set(fitting.map(nameIn));
  if (cookies.some(({ name }) => jar.has(name) && !deleted.has(name))) {
    definitions[0]!.warnings.once(
      "has more cookies to forget than the headers of one response can hold, so some stay. Use shorter names, or raise `cookie.budget` and your proxy's buffer.",
    );
  }
  return fitting;
}
