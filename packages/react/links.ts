import {
  addResets,
  createLinkWriter,
  type Formats,
  type LinkWriter,
  writePatch,
} from "../query/index.js";
import type { Answer } from "./store/answer.js";
import { type Change, textsOf, toPart, withoutTyped } from "./store/changes.js";
import type { Page } from "./store/router.js";
import { reportUnknownFields } from "./unknown-fields.js";
import type { Values } from "./values.js";

/** This page, as the base of a link. A router would resolve "?" on the path "//host" to that host. */
export function ownAddress({ location: { pathname, search } }: Page): string {
  return (pathname[1] === "/" ? pathname : "") + search;
}

/** The `link` of one render. A table calls it for each row, so its writers are prepared once. */
export function createLink(
  page: Page,
  answer: Answer,
  allChanges: Change[],
  formats: Formats | undefined,
): (patch?: Values, base?: string) => string {
  const changes = withoutTyped(allChanges);
  const texts = textsOf(answer, changes);
  const writers = new Map<string | undefined, LinkWriter>();

  function writerFor(base: string | undefined): LinkWriter {
    const others = base ? [] : page.answers.filter((other) => other.id !== answer.id);
    const parts = others.map((other) => toPart(other, changes));
    const writer = createLinkWriter(base ?? ownAddress(page), answer, parts);
    writers.set(base, writer);
    return writer;
  }

  return (patch = {}, base) => {
    if (process.env.NODE_ENV !== "production") reportUnknownFields(answer, Object.keys(patch));
    const change = addResets(answer.fields, texts, writePatch(answer.fields, patch, formats));
    const write = writers.get(base) ?? writerFor(base);
    return write(({ name }) => change[name] ?? texts[name]!, change);
  };
}
