import { byName, type LinkPart, writeField } from "../../query/index.js";
import type { Problem, Value } from "../problem.js";
import type { ServerField } from "../schema/field.js";
import type { Model, Values } from "../schema/model.js";
import type { Source } from "../types.js";

/** What a request's cookie holds. */
export interface Stored {
  /** The raw values by key. It is absent if no cookie could be read. */
  object?: Record<string, Value>;
  /** Under which of the parent's values the dependent fields were chosen. */
  note?: string;
  /** Why the cookie counts as none. */
  fault?: string;
  /** `migrate` has changed the values. */
  migrated?: boolean;
  /** The cookie was sealed with an old secret. */
  stale?: boolean;
}

/** What the merge uses of `URLSearchParams` or `FormData`. */
export interface Params {
  forEach(visit: (value: unknown, name: string) => void): void;
}

/** All that a request says about a state. */
export interface Layers {
  stored: Stored;
  inbox?: string;
  /** The view of a tab that reloads while the memory is another tab's, spelt as an inbox. */
  onScreen?: string;
  /** The request has signed out, so only the personal fields of the layers above count. */
  isSignedOut?: boolean;
  query?: URLSearchParams;
  form?: Params;
  /** The query is the whole view even if it is bare. */
  isWhole?: boolean;
  parent?: MergedState;
}

/** A value for each field, and where each came from. */
export interface Sourced {
  values: Values;
  sources: Source[];
}

export interface Merged extends Sourced {
  problems: Problem[];
  /** What the cookie alone says. */
  held: Sourced;
  /** The values before a posted form was applied, if there is one. */
  beforeForm?: Sourced;
  /** The fields to which the hook has given a value that is refused. The page's address has that value too. */
  refusedInInbox?: ServerField[];
  /** The cookie needs replacing even if no value changes. */
  repaired: boolean;
  /** The URL has no shared parameter. */
  bare: boolean;
}

/** A state with its values. A visit is one. */
export interface MergedState {
  readonly definition: Model;
  readonly merged: Merged;
}

/**
 * Whether a field has a value of its own, which links spell and the cookie keeps. A date that equals
 * its moving default has one too, if it was spelt beside another such date that the visitor has picked.
 */
export function isChosen(
  { fields }: Model,
  { values, sources }: Sourced,
  field: ServerField,
): boolean {
  if (values[field.index] !== field.defaultValue) return true;
  if (!field.today || sources[field.index] === "default") return false;
  return fields.some(({ today, index, defaultValue }) => today && values[index] !== defaultValue);
}

/** A field's value as its piece of a query, or "" if it is at its default. */
export function serializeChosen({ definition, merged }: MergedState, field: ServerField): string {
  return isChosen(definition, merged, field)
    ? writeField(field, merged.values[field.index] ?? null)
    : "";
}

export function toLinkPart(state: MergedState): LinkPart {
  const { fields, short, anchor, remembered } = state.definition;
  const serialized = byName(
    fields,
    (field, index) => serializeChosen(state, fields[index]!) || field.serializedDefault,
  );
  return { fields, short, anchor, serialized, remembersNothing: !remembered.length };
}
