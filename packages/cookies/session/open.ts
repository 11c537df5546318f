import { couldLackCookies } from "../cookie/header.js";
import type { Jar } from "../cookie/jar.js";
import { SchemaError } from "../cookie/schema.js";
import { joinParts } from "./chunks.js";
import { isDueToRoll, keepOf } from "./lines.js";
import { Messages } from "./messages.js";
import type { Settings } from "./settings.js";
import { SignOuts } from "./sign-out.js";
import type { Keep } from "./types.js";

/** What a request's cookies say about one session. */
export interface Opened {
  signOuts: SignOuts;
  messages: Messages;
  data: object;
  keep: Keep | undefined;
  /** The data of a session that needs no cookie. */
  empty: object;
  /** The data has a default that differs each time, and must be saved although it is empty. */
  hasNewDefault: boolean;
  /** The cookie is to be written even if no handler changes the session. */
  mustWrite: boolean;
}

/** The schema sees only a cookie that is authentic, so a visitor cannot cause this warning. */
function warnOfMisfit({ warnings }: Settings, { field }: SchemaError): void {
  const place = field === undefined ? "" : ` at ${JSON.stringify(field)}`;
  warnings.once(
    `dropped a cookie that no longer fits its schema${place}, which signs that visitor out. Let the schema accept what earlier deploys have stored, as with .catch(), .optional() or .default().`,
  );
}

export async function openSession(settings: Settings, request: Request, jar: Jar): Promise<Opened> {
  const { name, defaults } = settings;
  const signOuts = new SignOuts(name, jar);
  const texts = joinParts(name, jar, settings.chunks);
  const { live, error } = await signOuts.openLive(settings.data, name, texts);
  if (error instanceof SchemaError) warnOfMisfit(settings, error);
  const found = live?.value && typeof live.value === "object" ? live : undefined;
  const messages = new Messages(name, jar);
  await messages.open(settings.messages, signOuts);
  const fresh = await defaults.fresh();
  // The visitor may have a session that this request could not carry, and a new one would replace it.
  const hasNewDefault =
    !found &&
    (await defaults.areChanging(fresh)) &&
    !couldLackCookies(request, settings.attributesFor(request));
  return {
    signOuts,
    messages,
    data: found ? found.value : fresh,
    keep: found && keepOf(found, settings),
    empty: hasNewDefault ? await defaults.fresh() : fresh,
    hasNewDefault,
    mustWrite: found
      ? found.stale || isDueToRoll(found, settings) || (await defaults.wereAdded(found, fresh))
      : hasNewDefault,
  };
}
