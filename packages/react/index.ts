export type { SetOptions } from "./changes/changes.js";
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
export type { Binding } from "./hook/use-page.js";
export { useCommit } from "./hook/use-subscription.js";
export type { Router, RouterState } from "./router/router.js";
