import { type Field, writeLink } from "../../query/index.js";
import { type Answer, askedFor, findTwin } from "./answer.js";
import { type Change, findChange, isApplied, isPending, textsOf } from "./changes.js";
import type { Page } from "./router.js";

// What becomes of the changes when the router comes to rest with another location or other data.
// All of it is pure, so a render shows the result before the store has taken it.

export interface Landing {
  before: Page;
  after: Page;
  /** `own`: the store navigated. `app`: a link, a form or Back did. `none`: a revalidation. */
  cause: "own" | "app" | "none";
  /** An action ran on the way. */
  acted: boolean;
}

/**
 * Whether the router only repeated its old query for this state, as a revalidation, a form and
 * `setSearchParams` do. That query lacks the changes, and is no request to undo them.
 */
function isEcho({ before, after, cause, acted }: Landing, answer: Answer): boolean {
  if (cause !== "app") return cause === "none";
  const [from, to] = [before.location, after.location];
  const asksTheSame = answer.fields.every(
    (field) => askedFor(answer, field, from.search) === askedFor(answer, field, to.search),
  );
  if (after.traversed || !asksTheSame) return false;
  if (from.pathname !== to.pathname) {
    // A layout's form posts the old query to its own path. A bare redirect repeats nothing.
    return acted && (!!to.search || !to.state?._isRedirect);
  }
  // A link to the very same address does ask for its view.
  return acted || writeLink(from.search, after.answers) !== writeLink(to.search, after.answers);
}

function survives(change: Change, answer: Answer, landing: Landing): boolean {
  const { before, after, cause } = landing;
  const { stage, field, text } = change;
  if (stage === "waiting") return true;
  // The router may have skipped the loader for a shallow one.
  if (stage === "sent") return !!change.shallow && answer === change.answer;

  const asked = askedFor(answer, field, after.location.search);
  const echo = isEcho(landing, answer);
  const isUnmoved = answer.texts[field.name] === change.answer.texts[field.name];
  if (stage === "typed") return cause !== "app" || echo || (asked ? asked === text : isUnmoved);
  // The loader has taken the change, or was told something else.
  if (!isUnmoved) return false;
  if (!asked) {
    // The inbox had it, so an action has put the old value back.
    if (field.remembered && answer.inbox) return !change.acted;
    return stage === "overtaken" || echo || !field.shared;
  }
  if (stage === "applied" || after.traversed) return echo || asked === text;
  // The address has the old value. It means that only if it was written with the new one in view.
  return echo || !change.rendered || before.location.pathname !== after.location.pathname;
}

/** A value that the answer lacks and that the screen must have, as a change. */
function findMissing(answer: Answer, field: Field, landing: Landing, shown: string): Change[] {
  const { before, after, cause, acted } = landing;
  const previous = findTwin(before.answers, answer)!;
  const asked = askedFor(answer, field, after.location.search);
  const change = { answer, field, text: shown, shallow: field.shallow };
  if (answer === previous) {
    // No loader ran for Back or Forward over shallow changes, or for a link that makes one.
    const isLinked = field.shallow && asked !== askedFor(answer, field, before.location.search);
    const isAsked = cause === "app" && (after.traversed ? field.shared : isLinked) && asked;
    return isAsked ? [{ ...change, stage: "applied", text: asked }] : [];
  }
  if (asked || acted) return [];
  if (field.shared) {
    // A revalidation of a bare address met a memory that moved unseen. The address bar decides.
    return cause === "none" && previous.pin ? [{ ...change, stage: "waiting" }] : [];
  }
  // A personal setting is not turned back by an older answer from a cache.
  return field.shallow && answer.at! < previous.at! ? [{ ...change, stage: "applied" }] : [];
}

/** The changes that hold after a landing. Those of states that have left the page end. */
export function carryOver(changes: Change[], landing: Landing): Change[] {
  const { before, after, cause } = landing;
  const missing = after.answers.flatMap((answer) => {
    const previous = findTwin(before.answers, answer);
    if (!previous) return [];
    const shown = textsOf(previous, changes.filter(isApplied));
    return answer.fields
      .filter((field) => field.params.length)
      .flatMap((field) => findMissing(answer, field, landing, shown[field.name]!))
      .filter(({ field, text }) => text !== answer.texts[field.name]);
  });
  const kept = changes.flatMap((change): Change[] => {
    const answer = findTwin(after.answers, change.answer);
    if (!answer || !survives(change, answer, landing)) return [];
    if (!isPending(change)) return [{ ...change, answer }];
    if (change.stage === "sent") {
      return change.text === answer.texts[change.field.name]
        ? []
        : [{ ...change, stage: "applied" }];
    }
    // It joins the history entry of the app's navigation.
    return [{ ...change, answer, stage: "waiting", push: change.push && cause !== "app" }];
  });
  const applied = kept.filter(isApplied);
  const isNew = ({ answer, field, text }: Change): boolean =>
    findChange(applied, answer, field)?.text !== text;
  return [...missing.filter(isNew), ...kept];
}
