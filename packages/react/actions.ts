import { byName, type Field, readField, type Texts, writePatch } from "../query/index.js";
import { toPart } from "./changes.js";
import { findState, type Loaded } from "./loaded.js";
import { addChange, page } from "./store.js";
import type { CookieState } from "./types.js";

export type Values = Record<string, unknown>;
type Actions = Pick<CookieState<Values>, "defaults" | "set" | "reset">;

/** What one hook keeps from render to render: a reader of texts, and its stable members. */
export const createActions = ({ name, fields }: Loaded): [(texts: Texts) => Values, Actions] => {
  let lastTexts: Texts = {};
  let values: Values = {};

  /** What has not changed since the last call keeps its identity. */
  const read = (texts: Texts): Values => {
    const differs = (field: Field) => texts[field.name] !== lastTexts[field.name];
    if (fields.some(differs)) {
      values = byName(fields, (field) =>
        differs(field) ? readField(field, texts[field.name]!) : values[field.name],
      );
    }
    lastTexts = texts;
    return values;
  };

  const set: Actions["set"] = (patch, options) => {
    const state = page && findState(page[0], name);
    if (!state) return;
    const { texts } = toPart(state);
    addChange(
      state,
      writePatch(fields, texts, typeof patch === "function" ? patch(read(texts)) : patch),
      options,
    );
  };

  const reset: Actions["reset"] = (names) =>
    set(
      byName(
        fields.filter((field) => !names || names.includes(field.name)),
        () => undefined,
      ),
    );

  return [read, { set, reset, defaults: read(byName(fields, (field) => field.fallback)) }];
};
