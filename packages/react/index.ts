export { createHook } from "./hook.js";
export { createInputs } from "./inputs.js";
export type { SetOptions } from "./store/open-changes.js";
export type { Router } from "./store/router.js";
export type {
  CookieState,
  FieldControl,
  StateInputsComponent,
  StateInputsProps,
  UseCookieState,
} from "./types.js";
export type { Binding } from "./use-screen.js";
