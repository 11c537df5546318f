import type { Texts } from "../../query/index.js";
import { type Answer, findTwin, readAnswers } from "./answer.js";
import type { Memory } from "./memory.js";
import type { RouterData } from "./router.js";

/** A state as it was on screen, without the changes that waited for its loader. */
export interface Shown {
  answer: Answer;
  texts: Texts;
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
  /** For the answers that broke the page, what to remember in their place. */
  readonly #substitutes = new WeakMap<Answer, Texts>();
  #errors: unknown;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  noteShown(shown: Shown, data: RouterData | undefined): void {
    const { answer } = shown;
    if (this.#substitutes.has(answer) || hasCrashed(data?.errors)) return;
    const [route = this.#sound.get(answer.id)?.route] =
      Object.entries(data?.loaderData ?? {}).find(([, own]) =>
        readAnswers([own]).includes(answer),
      ) ?? [];
    this.#sound.set(answer.id, { ...shown, route });
  }

  /** Takes the memory back to `sound` from an answer, or from changes to it, that broke the page. */
  goBack(broken: Answer, sound: Shown): void {
    if (broken !== sound.answer) this.#substitutes.set(broken, sound.texts);
    this.#memory.overwrite(sound.answer, sound.texts);
  }

  /** The views to go back to, if the router has met new errors on the routes of known states. */
  findFailures({ errors, matches, loaderData }: RouterData): { broken: Answer; sound: Shown }[] {
    const isNew = errors && errors !== this.#errors;
    this.#errors = errors;
    if (!isNew) return [];
    return [...this.#sound.values()].flatMap((sound) => {
      if (!matches.some(({ route }) => route.id === sound.route)) return [];
      const data = loaderData[sound.route!];
      const answer = findTwin(readAnswers([data]), sound.answer);
      return !data || (answer && hasCrashed(errors))
        ? { broken: answer ?? sound.answer, sound }
        : [];
    });
  }

  /** The answer as it may be remembered. */
  mend(answer: Answer): Answer {
    return { ...answer, texts: this.#substitutes.get(answer) ?? answer.texts };
  }
}
