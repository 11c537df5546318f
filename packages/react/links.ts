import {
  addResets,
  createBaseLinker,
  createLinkWriter,
  type Field,
  type Formats,
  writeLink,
  writePatch,
} from "../query/index.js";
import { checkPatch } from "./mistakes.js";
import type { Answer } from "./store/answer.js";
import { type Change, textsOf, toPart, withoutTyped } from "./store/changes.js";
import type { Page } from "./store/router.js";
import type { Values } from "./values.js";

/** This page, as the base of a link. A router would resolve "?" on the path "//host" to that host. */
function ownAddress({ location: { pathname, search } }: Page): string {
  return (pathname[1] === "/" ? pathname : "") + search;
}

export type Link = (patch?: Values, base?: string) => string;

/** The `link` of one render. A table calls it for each row, so its writers are prepared once. */
export function createLink(
  page: Page,
  answer: Answer | undefined,
  allChanges: Change[],
  formats: Formats | undefined,
): Link {
  if (!answer) return (_patch, base) => base ?? writeLink(ownAddress(page), []);
  const changes = withoutTyped(allChanges);
  const texts = textsOf(answer, changes);
  const others = page.answers.filter((other) => other.id !== answer.id);
  const parts = others.map((other) => toPart(other, changes));
  const writeHere = createLinkWriter(ownAddress(page), answer, parts);
  const writeTo = createBaseLinker(answer);

  return (patch = {}, base) => {
    if (process.env.NODE_ENV !== "production") checkPatch(answer, patch);
    const change = addResets(answer.fields, texts, writePatch(answer.fields, patch, formats));
    const textOf = ({ name }: Field): string => change[name] ?? texts[name]!;
    return base === undefined ? writeHere(textOf, change) : writeTo(base, textOf, change);
  };
}

/** Beside `link()`, all that a state's links depend on: its defaults, and the values that reset others. */
export function linkKey(answer: Answer, changes: Change[]): string {
  const texts = textsOf(answer, withoutTyped(changes));
  const parts = answer.fields.map((field) => [
    field.today ?? field.fallback,
    field.resetOn.map((name) => texts[name]),
  ]);
  return answer.shape + parts;
}
