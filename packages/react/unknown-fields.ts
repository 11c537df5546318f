import type { Answer } from "./store/answer.js";

const reported = new WeakMap<Answer, Set<string>>();

/** For development. A field that the state lacks often means that the hook has found another. */
export function reportUnknownFields(answer: Answer, names: readonly string[]): void {
  const known = answer.fields.map((field) => field.name);
  const done = reported.get(answer) ?? new Set();
  reported.set(answer, done);
  for (const name of names) {
    if (known.includes(name) || done.has(name)) continue;
    done.add(name);
    console.error(
      `useCookieState found the state "${answer.name}", which has no field "${name}". ` +
        `Its fields are: ${known.join(", ")}. ` +
        "If you meant another state, return view.json() from its loader, or pass its name.",
    );
  }
}
