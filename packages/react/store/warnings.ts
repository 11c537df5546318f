import { findByName, type LoadedState } from "../../query/index.js";
import type { Change } from "../changes/changes.js";
import type { Page } from "../router/page.js";

// Messages for development. Each call is behind a check of NODE_ENV, so a bundler drops them.

export function describeMissing(name: string | undefined): string {
  return (
    `No state ${name ? `"${name}" on this page` : "in this route or above it"}. Use its wrap() for a loader, or pass { optional: true }.` +
    " A loader that calls load() returns view.data(), or view.json() on Remix without single fetch." +
    " A clientLoader must pass on the hook's data too: return { ...(await serverLoader()), more }."
  );
}

const reported = new WeakMap<object, Set<string>>();

export function reportOnce(subject: object, message: string): void {
  const done = reported.get(subject) ?? new Set();
  if (!done.has(message)) console.error(message);
  reported.set(subject, done.add(message));
}

export function checkName(name: unknown): void {
  if (!name || typeof name === "string") return;
  throw Error(
    "useCookieState does not take the definition, which stays on the server. " +
      `Pass its type and its name: useCookieState<typeof list>("${(name as { name?: string }).name ?? "list"}").`,
  );
}

/** Reports a change that `link` or `set` has dropped, on a page without the state. */
export function reportNotLoaded(subject: object, patch: object | undefined): void {
  if (typeof patch !== "function" && !Object.keys(patch ?? {}).length) return;
  reportOnce(
    subject,
    "link() or set() dropped a change, because the state is not loaded on this page. " +
      "For a link from another page, call the definition's toQueryString() in a loader. " +
      "Otherwise check `loaded` first.",
  );
}

export function reportSettledControl(loaded: LoadedState, name: string): void {
  reportOnce(
    loaded,
    `The control of "${name}" has a debounce and a hook with { settled: true }, which does not render what is typed. ` +
      "Give the control a component and a hook of its own, without that option.",
  );
}

function isLocalMidnight(value: unknown): boolean {
  if (!(value instanceof Date) || !value.getTimezoneOffset()) return false;
  return new Date(value).setHours(0, 0, 0, 0) === +value;
}

/** Reports what a patch names or holds that its author cannot have meant. */
export function checkPatch(loaded: LoadedState, patch: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(patch)) {
    const field = findByName(loaded.fields, name);
    if (!field) {
      // This often means that the hook has found another state.
      reportOnce(
        loaded,
        `useCookieState found the state "${loaded.name}", which has no field "${name}". ` +
          `Its fields are: ${loaded.fields.map((field) => field.name).join(", ")}. ` +
          "If you meant another state, wrap() its loader, or pass its name.",
      );
    } else if (field.format === "day" && isLocalMidnight(value)) {
      reportOnce(
        loaded,
        `"${name}" has the format "day", which is a day in UTC, and was given a local midnight. ` +
          "That is a day off in some time zones, when it is written or when it is shown. " +
          'Give the date picker `timeZone="UTC"`, or convert with Date.UTC().',
      );
    }
  }
}

export function reportNoEvent(loaded: LoadedState, name: string): void {
  reportOnce(
    loaded,
    `bind("${name}") is for a native control, and its onChange was called without an event. ` +
      `For a control that passes a value, use field("${name}"): its value and set, or its text and setText.`,
  );
}

export function reportKeyed(loaded: LoadedState, name: string): void {
  reportOnce(
    loaded,
    `"${name}" is a record with a parameter for each key, so it has no one text for a control. ` +
      `Use the value and set of field("${name}").`,
  );
}

/** Reports a change whose loader did not run. It is called when the hook's navigation has ended. */
export function reportSkippedLoader(sent: Change[], before: Page, after: Page): void {
  for (const { field, shallow } of sent) {
    const state = after.states.find(({ id }) => id === field.owner);
    const isSkipped = state && before.states.includes(state);
    if (shallow || !isSkipped || after.view[field.id] === field.loaded) continue;
    reportOnce(
      state,
      `The loader has not seen a change to "${field.name}" of "${state.name}", because the route's shouldRevalidate skipped it. ` +
        "Let it run for that parameter, or make the field `shallow`.",
    );
  }
}
