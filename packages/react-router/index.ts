"use client";

import {
  createHook,
  createInputs,
  type StateInputsComponent,
  type UseCookieState,
} from "../react/index.js";
import { useBinding } from "./binding.js";

export type {
  BindOptions,
  BoundProps,
  ControlEvent,
  CookieState,
  FieldControl,
  SetOptions,
  StateInputsProps,
} from "../react/index.js";

/**
 * Gives the state that a wrapped loader has handed over, with links and changes to it. Pass the
 * definition's type and its name. Without a name it is the state of the nearest route that has one.
 *
 * @example
 * const { state, link, set } = useCookieState<typeof orderList>("orders");
 */
export const useCookieState: UseCookieState = /* @__PURE__ */ createHook(useBinding);

/**
 * Renders hidden inputs for the fields that a GET form does not show, so that sending it keeps them.
 * Put it last in the form.
 *
 * @example
 * const hidden = <StateInputs<typeof orderList> name="orders" except={["q"]} />;
 */
export const StateInputs: StateInputsComponent = /* @__PURE__ */ createInputs(useBinding);
