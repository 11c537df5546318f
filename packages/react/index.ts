export type { BindOptions, BoundProps, ControlEvent } from "./controls/bind.js";
export { createHook } from "./hook/hook.js";
export { createInputs } from "./hook/state-inputs.js";
export type {
  CookieState,
  FieldControl,
  StateInputsComponent,
  StateInputsProps,
  UseCookieState,
} from "./hook/types.js";
export type { Binding } from "./hook/use-store.js";
export type { SetOptions } from "./optimistic/value.js";
export type { Router } from "./router/types.js";
