import { copyHeaders, initOf } from "../../cookies/index.js";

/** What a handler returned, or threw in a response's place. */
export interface Outcome {
  result: unknown;
  isThrown: boolean;
  status: number;
  /** Of a redirect. */
  location?: string;
}

/** Runs a handler. Only an error is thrown on. */
export async function outcomeOf(run: () => unknown): Promise<Outcome> {
  let result: unknown;
  let isThrown = false;
  try {
    result = await run();
  } catch (thrown) {
    if (!initOf(thrown)) throw thrown;
    result = thrown;
    isThrown = true;
  }
  const { status = 200, headers } = initOf(result) ?? {};
  const isRedirect = status >= 300 && status < 400;
  const location = isRedirect ? (copyHeaders(headers).get("location") ?? undefined) : undefined;
  return { result, isThrown, status, location };
}

/** The frameworks show whatever is thrown as an error. */
export function isSuccess({ isThrown, status }: Outcome): boolean {
  return !isThrown && status < 300;
}

/** Gives this result to the framework in the way that the handler gave its own. */
export function passOn({ isThrown }: Outcome, result: unknown): unknown {
  if (isThrown) throw result;
  return result;
}
