export { createHook, createInputs } from "./hook.js";
export type {
  CookieState,
  SetOptions,
  StateInputsComponent,
  StateInputsProps,
  UseCookieState,
  UseRouter,
} from "./types.js";
