import { useLocation, useMatches, useNavigate, useNavigation, useOutlet } from "@remix-run/react";
import {
  createHook,
  createInputs,
  type StateInputsComponent,
  type UseCookieState,
  type UseRouter,
} from "../react/index.js";

export type { CookieState, SetOptions, StateInputsProps } from "../react/index.js";

const useRouter: UseRouter = () => [
  useMatches().map((match) => match.data),
  useLocation(),
  useNavigate(),
  useNavigation(),
  // Remix does not export the route's context, but the child route's element carries its own.
  useOutlet()?.props.children.props.routeContext.matches.slice(1).length,
];

/**
 * The state that a loader handed over, with links and changes to it.
 * Without a name: the state of this route, or of the nearest parent route that has one.
 *
 * @example
 * const { state, link, set } = useCookieState<typeof cityList>();
 */
export const useCookieState: UseCookieState = /* @__PURE__ */ createHook(useRouter);

/** Last in a GET form, it makes the submission a complete link, without JavaScript. */
export const StateInputs: StateInputsComponent = /* @__PURE__ */ createInputs(useRouter);
