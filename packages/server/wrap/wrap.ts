import { after, findUnknown } from "../../cookies/index.js";
import { StateError } from "../error.js";
import { isObject } from "../memory/exact-json.js";
import type { RememberedModel } from "../memory/memory.js";
import type { LoadOptions } from "../options.js";
import { isGet } from "../request/request.js";
import type { RouteArgs } from "../request/target.js";
import { openVisit, readRequest } from "../request/visit.js";
import { openOnServer } from "../response/restore.js";
import type { View } from "../response/view-types.js";
import { withDefaults } from "../schema/defaults.js";
import { runAction } from "./action.js";
import { runLoader } from "./loader.js";

type Handler = (args: RouteArgs, view: View, ...rest: unknown[]) => unknown;

/** What each option must be, if it is given. */
const OPTIONS: Record<string, { fits(value: unknown): boolean; wanted: string }> = {
  scope: {
    fits: (value) => value === null || ["string", "number", "bigint"].includes(typeof value),
    wanted: "a text or a number, such as an id",
  },
  defaults: { fits: isObject, wanted: "an object of fields" },
  remember: { fits: (value) => typeof value === "boolean", wanted: "true or false" },
  form: { fits: (value) => value === false, wanted: "false: a wrap never reads a body" },
};

function checkOptions(name: string, options: unknown): LoadOptions | undefined {
  if (options === undefined) return undefined;
  const call = `wrap() of "${name}"`;
  if (!isObject(options) || options instanceof Promise) {
    throw new StateError(
      `The options for ${call} must be an object, or a function that gives one.`,
    );
  }
  const [unknown] = findUnknown(options, Object.keys(OPTIONS));
  if (unknown) throw new StateError(`${call} has ${unknown}`);
  for (const [option, value] of Object.entries(options)) {
    const { fits, wanted } = OPTIONS[option]!;
    if (value !== undefined && !fits(value))
      throw new StateError(`\`${option}\` for ${call} must be ${wanted}.`);
  }
  return options;
}

/** A state's `wrap`. */
export function wrap(
  model: RememberedModel,
  handler: Handler,
  given: unknown,
): (args: RouteArgs, ...rest: unknown[]) => Promise<unknown> {
  if (typeof handler !== "function") {
    throw new StateError(`wrap() of "${model.name}" takes a loader or an action as its handler.`);
  }
  const optionsOf = typeof given === "function" ? given : undefined;
  const fixed = optionsOf ? undefined : checkOptions(model.name, given);
  const fixedModel = withDefaults(model, fixed?.defaults);

  return async (input, ...rest) => {
    const options = optionsOf ? checkOptions(model.name, await optionsOf(input, ...rest)) : fixed;
    const own = optionsOf ? withDefaults(model, options?.defaults) : fixedModel;
    const incoming = readRequest(input);
    const { request } = incoming;
    const args = "request" in input ? input : { request };
    const run = (view: View): unknown => handler(input, view, ...rest);
    if (!isGet(request)) return runAction(await openVisit(own, incoming, options), args, run);
    return await after(openOnServer(own, incoming, options), (visit) =>
      runLoader(visit, args, run),
    );
  };
}
