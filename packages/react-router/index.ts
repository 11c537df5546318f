import { useContext } from "react";
import {
  UNSAFE_RouteContext,
  useLocation,
  useMatches,
  useNavigate,
  useNavigation,
} from "react-router";
import {
  createHook,
  createInputs,
  type StateInputsComponent,
  type UseCookieState,
  type UseRouter,
} from "../react/index.js";

export type { CookieState, SetOptions, StateInputsProps } from "../react/index.js";

const useRouter: UseRouter = () => [
  // Version 8 has only `loaderData`, and the early versions only `data`.
  useMatches().map(
    (match: { data?: unknown; loaderData?: unknown }) => match.loaderData ?? match.data,
  ),
  useLocation(),
  useNavigate(),
  useNavigation(),
  useContext(UNSAFE_RouteContext).matches.length,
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
