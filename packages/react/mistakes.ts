import { findByName } from "../query/index.js";
import type { Answer } from "./store/answer.js";

// Messages for development. Each call is behind a check of NODE_ENV, so a bundler drops them.

const reported = new WeakMap<Answer, Set<string>>();

function reportOnce(answer: Answer, message: string): void {
  const done = reported.get(answer) ?? new Set();
  if (!done.has(message)) console.error(message);
  reported.set(answer, done.add(message));
}

function isLocalMidnight(value: unknown): boolean {
  if (!(value instanceof Date) || !value.getTimezoneOffset()) return false;
  return new Date(value).setHours(0, 0, 0, 0) === +value;
}

/** Reports what a patch names or holds that its author cannot have meant. */
export function checkPatch(answer: Answer, patch: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(patch)) {
    const field = findByName(answer.fields, name);
    if (!field) {
      // This often means that the hook has found another state.
      reportOnce(
        answer,
        `useCookieState found the state "${answer.name}", which has no field "${name}". ` +
          `Its fields are: ${answer.fields.map((field) => field.name).join(", ")}. ` +
          "If you meant another state, return view.json() from its loader, or pass its name.",
      );
    } else if (field.format === "day" && isLocalMidnight(value)) {
      reportOnce(
        answer,
        `"${name}" has the format "day", which is a day in UTC, and was given a local midnight. ` +
          "That is a day off in some time zones, when it is written or when it is shown. " +
          'Give the date picker `timeZone="UTC"`, or convert with Date.UTC().',
      );
    }
  }
}

export function reportNoEvent(answer: Answer, name: string): void {
  reportOnce(
    answer,
    `bind("${name}") is for a native control, and its onChange was called without an event. ` +
      `For a control that passes a value, use field("${name}"): its value and set, or its text and setText.`,
  );
}

export function reportKeyed(answer: Answer, name: string): void {
  reportOnce(
    answer,
    `"${name}" is a record with a parameter for each key, so it has no one text for a control. ` +
      `Use the value and set of field("${name}").`,
  );
}
