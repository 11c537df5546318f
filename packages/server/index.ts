export type { Format, ItemFormat, Patch, StateOf } from "../query/index.js";
export {
  defineState,
  type ParseInput,
  type StateDefinition,
  type StateSchema,
} from "./define-state.js";
export { StateError } from "./error.js";
export type { FieldOptions, LoadOptions, StateCookieOptions, StateOptions } from "./options.js";
export { readBoolean, readInt, readInt64, readUint64 } from "./params/read-param.js";
export type { Problem } from "./problem.js";
export { type RouteHeaders, stateHeaders } from "./response/cache-headers.js";
export type { DataResult, JsonResponse, View, ViewInit } from "./response/view-types.js";
