import {
  renderMatches,
  type UIMatch,
  useActionData,
  useLocation,
  useNavigate,
  useNavigation,
  useNavigationType,
  useRevalidator,
  useRouteError,
} from "@remix-run/react";
import { type Context, type ReactElement, useContext, useState } from "react";
import { type Router, type RouterState, useCommit } from "../react/index.js";

/** Stands in for a router. Each hook that renders tells it what the router has done. */
interface StandIn extends Router {
  listener?: () => void;
  /** The number of hooks that are mounted. */
  hooks: number;
}

const standIns = new WeakMap<object, StandIn>();

/** `createRemixStub` shows its router to nobody, so this makes one of what the router's hooks say. */
export function useStubRouter(matches: UIMatch[]): Router {
  const { revalidate, state: revalidation } = useRevalidator();
  const navigate = useNavigate();
  const [onRendered, setOnRendered] = useState<() => void>();
  let route: Route = { id: "", children: [useRootRoute()] };
  const state: RouterState = {
    initialized: true,
    location: useLocation(),
    historyAction: useNavigationType(),
    navigation: useNavigation(),
    revalidation,
    matches: matches.map(({ id }) => {
      route = route.children?.find((child) => child.id === id) ?? { id };
      return { route };
    }),
    loaderData: Object.fromEntries(matches.map(({ id, data }) => [id, data])),
    actionData: useActionData(),
    errors: useRouteError(),
    fetchers: new Map(),
    blockers: new Map(),
  };
  // `revalidate` is the router's own function, so it identifies the router.
  const router = standIns.get(revalidate) ?? ({ state, revalidate, hooks: 0 } as StandIn);
  standIns.set(revalidate, router);

  useCommit(() => {
    router.state = state;
    router.subscribe = (listener) => (router.listener = listener);
    router.navigate = (to, options) =>
      new Promise((resolve) => {
        navigate(to, options);
        setOnRendered(() => resolve);
      });
    router.listener?.();
    onRendered?.();
  });
  useCommit(() => {
    router.hooks++;
    return () => {
      // Without a hook, nothing is known of the page.
      if (--router.hooks === 0) router.state = { ...router.state, matches: [] };
    };
  }, []);
  return router;
}

/** A route as the router has it. */
export interface Route {
  id: string;
  children?: Route[];
}

type RouteContext = Context<{ matches: { route: Route }[] }>;

/**
 * The root of a stub's routes, which a quiet navigation needs. Remix does not export their context, but the
 * component that `renderMatches` gives is its provider.
 */
function useRootRoute(): Route {
  const element = renderMatches([{ route: {} } as never])!;
  const provider = (element.type as (props: unknown) => ReactElement)(element.props).type;
  const { _context: context } = provider as unknown as { _context: RouteContext };
  return useContext(context).matches[0]!.route;
}
