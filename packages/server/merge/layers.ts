import type { Problem } from "../problem.js";
import type { Values } from "../schema/model.js";

/** What a request's cookie holds. */
export interface Stored {
  /** The raw values by key. Absent if the cookie is. */
  object?: Record<string, unknown>;
  /** Why the cookie counts as none. */
  fault?: string;
  /** `migrate` changed it. */
  migrated?: boolean;
  /** It was sealed with an old secret. */
  stale?: boolean;
}

export type Source = Problem["source"];

/** Of `URLSearchParams` or `FormData`. */
export interface Params {
  forEach(visit: (value: unknown, name: string) => void): void;
}

/** All that a request says about a state. */
export interface Layers {
  stored: Stored;
  inbox?: string;
  query?: URLSearchParams;
  form?: Params;
  /** The query is the whole view even if it is bare. */
  isWhole?: boolean;
}

export interface Merged {
  values: Values;
  /** Where each value came from; nothing for a default or a change by server code. */
  sources: (Source | undefined)[];
  problems: Problem[];
  /** The values of the cookie alone. */
  held: Values;
  /** The cookie needs replacing even if no value changes. */
  repaired: boolean;
  /** The URL has no shared parameter. */
  bare: boolean;
}
