export type { Patch, StateOf } from "../query/index.js";
export { type RouteHeaders, stateHeaders } from "./cache-headers.js";
export {
  defineState,
  type ParseInput,
  type StateDefinition,
  type StateSchema,
} from "./define-state.js";
export { StateError } from "./error.js";
export type { FieldOptions, LoadOptions, StateCookieOptions, StateOptions } from "./options.js";
export type { Problem } from "./problem.js";
export { readBoolean, readInt, readInt64, readUint64 } from "./read-param.js";
export type { DataResult, JsonResponse, View, ViewInit } from "./view-types.js";
