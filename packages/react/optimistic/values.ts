import { addResets, type Serialized, writeInbox } from "../../query/index.js";
import { hasProblem, type LoadedState } from "../router/loaded-state.js";
import {
  findValue,
  inStage,
  type Optimistic,
  pendingOf,
  type SetOptions,
  settle,
  viewOf,
  withoutTyped,
} from "./value.js";

/** What the visitor is doing at a `set`. */
export interface Gesture {
  /** The element that is being typed into. */
  input?: unknown;
  /** What that element holds, if it is bound. */
  text?: string;
  /** Stands for a press of the pointer, whose changes share one history entry. */
  drag?: unknown;
}

/** The state machine of the optimistic values. Others hold it as `Readonly`, and call its transitions. */
export class OptimisticValues {
  all: Optimistic[] = [];
  /** The last drag that was given a history entry. */
  #pushedDrag: unknown;

  /** Queues the `named` values and what they reset. Gives them, if the screen changes. */
  queue(
    loaded: LoadedState,
    named: Serialized,
    options: SetOptions,
    { input, text, drag }: Gesture,
  ): Serialized | undefined {
    const { fields, inbox } = loaded;
    const before = this.all;
    const mayPush = !options.replace && !(drag && drag === this.#pushedDrag);
    const settled = options.debounce ? viewOf(loaded, settle(before)) : {};
    const shown = viewOf(loaded, withoutTyped(before));
    const patch = addResets(fields, shown, { ...named });
    const fitsInbox = !inbox || !!writeInbox(inbox, { fields, serialized: { ...shown, ...patch } });
    const touched = fields.filter((field) => patch[field.name]);
    const isNew = touched.some(
      (field) => patch[field.name] !== shown[field.name] || hasProblem(loaded, field),
    );

    for (const field of touched) {
      const { name } = field;
      const value = { loaded, field, serialized: patch[name]!, settled: settled[name] };
      const earlier = findValue(pendingOf(before), loaded, field);
      const typed = findValue(inStage(before, "typed"), loaded, field);
      this.end((other) => other === typed || (isNew && other === earlier));
      if (isNew) {
        const push = mayPush && field.shared && patch[name] !== shown[name];
        if (push) this.#pushedDrag = drag;
        this.all.push({
          ...value,
          stage: "queued",
          options: { ...options, shallow: (options.shallow ?? field.shallow) && fitsInbox },
          push: earlier?.push || push,
          sharesEntry: !push && (earlier?.stage === "navigating" || earlier?.sharesEntry),
        });
      }
      if (input && named[name]) this.all.push({ ...value, stage: "typed", input, text });
    }
    // A change without a debounce takes the queued ones along.
    if (!options.debounce || !inStage(this.all, "queued").length) this.#endDebounce();
    return isNew || input || this.all.length !== before.length ? patch : undefined;
  }

  #endDebounce(): void {
    for (const value of inStage(this.all, "queued", "typed")) value.settled = undefined;
  }

  /** A navigation has begun, ours or the app's, with all pending values. */
  dispatch(stage: "navigating" | "interrupted"): void {
    this.#endDebounce();
    for (const value of pendingOf(this.all)) value.stage = stage;
  }

  /** Our navigation has made its history entry. */
  arrive(): void {
    for (const value of pendingOf(this.all))
      if (value.stage === "navigating" || value.sharesEntry) value.push = false;
  }

  /** Takes the queued values as they are, without a loader. */
  applyShallow(): void {
    this.#endDebounce();
    for (const value of inStage(this.all, "queued")) {
      const { loaded, field, serialized } = value;
      const earlier = findValue(inStage(this.all, "shallow"), loaded, field);
      const isLoaded = serialized === loaded.serialized[field.name];
      this.end((other) => other === earlier || (isLoaded && other === value));
      Object.assign(value, { stage: "shallow" });
    }
  }

  /** Takes what `reconcile` has left of them. */
  replace(values: Optimistic[]): void {
    this.all = values;
  }

  /** Ends the values that fit, and gives them. */
  end(fits: (value: Optimistic) => boolean): Optimistic[] {
    const ended = this.all.filter(fits);
    this.all = this.all.filter((value) => !fits(value));
    return ended;
  }

  markRendered(): void {
    for (const value of inStage(this.all, "queued", "navigating")) value.rendered = true;
  }

  markActed(): void {
    for (const value of this.all) if (value.stage !== "typed") value.acted = true;
  }
}
