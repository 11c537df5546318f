import type { Serialized } from "../../query/index.js";
import { findSame, type LoadedState, readStates } from "../router/loaded-state.js";
import type { RouterData } from "../router/types.js";
import type { Memory } from "./memory.js";

/** A state as it was on screen, without the values that waited for its loader. */
export interface Shown {
  loaded: LoadedState;
  serialized: Serialized;
}

/** A 404 from a child route says nothing against the list above it. */
function hasCrashed(errors: RouterData["errors"] | undefined): boolean {
  return Object.values(errors ?? {}).some((error) => (error?.status ?? 500) >= 500);
}

/** Keeps the last view of each state that caused no error, for the memory to go back to. */
export class Recovery {
  readonly #memory: Memory;
  /** By the state's id. `route` is the one whose loader gave it. */
  readonly #sound = new Map<string, Shown & { route?: string }>();
  /** For the loader data that broke the page, what to remember in their place. */
  readonly #substitutes = new WeakMap<LoadedState, Serialized>();
  #errors: unknown;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  onRender(shown: Shown, data: RouterData | undefined): void {
    const { loaded } = shown;
    if (this.#substitutes.has(loaded) || hasCrashed(data?.errors)) return;
    const [route = this.#sound.get(loaded.id)?.route] =
      Object.entries(data?.loaderData ?? {}).find(([, own]) =>
        readStates([own]).includes(loaded),
      ) ?? [];
    this.#sound.set(loaded.id, { ...shown, route });
  }

  /** Takes the memory back to `sound` from loader data, or from changes to it, that broke the page. */
  goBack(broken: LoadedState, sound: Shown): void {
    if (broken !== sound.loaded) this.#substitutes.set(broken, sound.serialized);
    this.#memory.invalidate(broken.id);
    this.#memory.store(sound.loaded, sound.serialized);
  }

  /** The views to go back to, if the router has met new errors on the routes of known states. */
  findFailures({
    errors,
    matches,
    loaderData,
  }: RouterData): { broken: LoadedState; sound: Shown }[] {
    const isNew = errors && errors !== this.#errors;
    this.#errors = errors;
    if (!isNew) return [];
    return [...this.#sound.values()].flatMap((sound) => {
      if (!matches.some(({ route }) => route.id === sound.route)) return [];
      const data = loaderData[sound.route!];
      const loaded = findSame(readStates([data]), sound.loaded);
      return !data || (loaded && hasCrashed(errors))
        ? { broken: loaded ?? sound.loaded, sound }
        : [];
    });
  }

  /** The state as it may be remembered. */
  toRemember(loaded: LoadedState): LoadedState {
    return { ...loaded, serialized: this.#substitutes.get(loaded) ?? loaded.serialized };
  }
}
