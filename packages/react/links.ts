import {
  addResets,
  createBaseLinker,
  createLinkWriter,
  type Field,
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
  const writeTo = createBaseLinker(answer);
  let writeHere: LinkWriter | undefined;

  function prepareHere(): LinkWriter {
    const others = page.answers.filter((other) => other.id !== answer.id);
    return createLinkWriter(
      ownAddress(page),
      answer,
      others.map((other) => toPart(other, changes)),
    );
  }

  function link(patch: Values = {}, base?: string): string {
    const change = addResets(answer.fields, texts, writePatch(answer.fields, patch, formats));
    const textOf = ({ name }: Field): string => change[name] ?? texts[name]!;
    if (base !== undefined) return writeTo(base, textOf, change);
    writeHere ??= prepareHere();
    return writeHere(textOf, change);
  }

  if (process.env.NODE_ENV !== "production") {
    return (patch, base) => {
      reportUnknownFields(answer, Object.keys(patch ?? {}));
      return link(patch, base);
    };
  }
  return link;
}
