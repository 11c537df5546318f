import type { Answer } from "./answer.js";
import { type Change, isSent } from "./changes.js";

/** For development. The store's navigation has landed, and these are the page's answers. */
export function reportSkippedLoader(changes: Change[], answers: Answer[]): void {
  const lost = changes.find((change) => {
    const { answer, field, text, shallow } = change;
    return (
      isSent(change) && !shallow && answers.includes(answer) && text !== answer.texts[field.name]
    );
  });
  if (!lost) return;
  console.error(
    `A change to "${lost.field.name}" of "${lost.answer.name}" was lost, because the route's shouldRevalidate skipped its loader. ` +
      "The router's address is bare after a restore, so it looks like the defaults there. " +
      'Compare `currentUrl.search` with `nextUrl.search` and not their values, or use `restore: "redirect"`.',
  );
}
