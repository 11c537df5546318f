import { expect, test } from "vitest";
import { afterLoad, afterReturn, afterStore, afterUse } from "./knowledge.js";

const [tea, milk] = [{ q: "q=tea" }, { q: "q=milk" }];
const [ours, theirs, guess] = ["ours", "theirs", "guess"].map((type) => ({ type, view: tea }));

test("afterUse takes the memory back, and leaves a guess a guess", () => {
  expect([ours, theirs, guess].map(afterUse)).toEqual([ours, ours, guess]);
});

test("afterReturn knows nothing of the memory, and leaves it to others", () => {
  const unknown = { type: "theirs" };
  expect([ours, theirs, guess].map(afterReturn)).toEqual([unknown, unknown, guess]);
});

test("afterLoad ends a guess or begins one, and does not take the memory back", () => {
  expect([ours, theirs, guess].map((known) => afterLoad(known, milk))).toEqual(
    ["ours", "theirs", "ours"].map((type) => ({ type, view: milk })),
  );
  expect(afterLoad(ours, undefined, tea)).toEqual(guess);
});

test("afterStore gives the memory only to a tab that was used later", () => {
  expect(afterStore(ours, milk, true)).toEqual({ type: "theirs", view: milk });
  expect(afterStore(ours, milk, false)).toEqual({ type: "ours", view: milk });
  expect(afterStore(theirs, milk, false)).toEqual({ type: "theirs", view: milk });
  expect(afterStore(guess, milk, true)).toEqual(guess);
});
