import {
  createHook,
  createInputs,
  type StateInputsComponent,
  type UseCookieState,
} from "../react/index.js";
import { useBinding } from "./binding.js";

export type { CookieState, FieldControl, SetOptions, StateInputsProps } from "../react/index.js";

/**
 * The state that a loader handed over, with links and changes to it.
 * Without a name: the state of this route, or of the nearest parent route that has one.
 *
 * @example
 * const { state, link, set } = useCookieState<typeof cityList>();
 */
export const useCookieState: UseCookieState = /* @__PURE__ */ createHook(useBinding);

/** Last in a GET form, it makes the submission a complete link, without JavaScript. */
export const StateInputs: StateInputsComponent = /* @__PURE__ */ createInputs(useBinding);
