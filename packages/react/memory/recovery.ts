import type { Serialized } from "../../query/index.js";
import { type LoadedState, readStates } from "../router/loaded-state.js";
import type { RouterData } from "../router/types.js";

/** A state as a hook has put it on screen, without the values that waited for its loader. */
interface Sound extends LoadedState {
  /** The id of the route whose loader gave the state. */
  route?: string;
}

/** Keeps the last view of each state that was on screen, for the memory to go back to. */
export class Recovery {
  /** The last view that was on screen, by the state's id. */
  readonly #sound = new Map<string, Sound>();
  /** Loader data on which a render threw. */
  readonly #broken = new WeakSet<LoadedState>();
  #errors: unknown;

  onRender(loaded: LoadedState, serialized: Serialized, data: RouterData | undefined): void {
    const [route = this.#sound.get(loaded.id)?.route] =
      Object.entries(data?.loaderData ?? {}).find(([, own]) =>
        readStates([own]).includes(loaded),
      ) ?? [];
    this.#broken.delete(loaded);
    this.#sound.set(loaded.id, { ...loaded, serialized, route });
  }

  /** A render has thrown and left no hook of the state. Gives the view to go back to. */
  onThrow(loaded: LoadedState): LoadedState {
    this.#broken.add(loaded);
    return this.toRemember(loaded);
  }

  /** The views to go back to, because their own route's loader has just failed. */
  findFailed({ errors, matches, loaderData }: RouterData): LoadedState[] {
    const isNew = errors && errors !== this.#errors;
    this.#errors = errors;
    return [...this.#sound.values()].filter(
      ({ route }) =>
        isNew && matches.some((match) => match.route.id === route) && !loaderData[route!],
    );
  }

  toRemember(loaded: LoadedState): LoadedState {
    return (this.#broken.has(loaded) && this.#sound.get(loaded.id)) || loaded;
  }
}
