import type { Content } from "../cookie/contents.js";
import { copyHeaders, readJar } from "../cookie/header.js";
import { CookieError } from "../error.js";
import { joinParts } from "./chunks.js";
import { copy } from "./defaults.js";
import { Messages } from "./messages.js";
import { orNothing } from "./or-nothing.js";
import type { Settings } from "./settings.js";
import type { Keep, Session } from "./types.js";
import { Writer } from "./writer.js";

/** A session, and what the library alone may ask of it. */
export interface OpenSession {
  session: Session<object>;
  /** The Set-Cookie lines for the session as it is now. They stay the same while it does. */
  lines(): Promise<string[]>;
  /** It has a change that no answer has been given. */
  isUnsaved(): boolean;
}

function headersOf(init: ResponseInit | HeadersInit = {}): HeadersInit | undefined {
  const isInit = "headers" in init || "status" in init;
  return isInit ? (init as ResponseInit).headers : (init as HeadersInit);
}

function keepOf(
  { lifetime, issued = 0 }: Content<object>,
  { expires }: Settings,
): Keep | undefined {
  if (lifetime?.endsWithBrowser) return "browser";
  // A definition's `expires` is sealed as a lifetime too.
  const isExpiry = lifetime && expires && Math.abs(issued + lifetime.seconds - +expires / 1000) < 3;
  return isExpiry ? undefined : lifetime?.seconds;
}

function isDueToRoll(
  { issued }: Content<object>,
  keep: Keep | undefined,
  settings: Settings,
): boolean {
  const lifetime = typeof keep === "number" ? keep : settings.maxAge;
  if (!settings.rolling || !lifetime || issued === undefined) return false;
  return Math.floor(Date.now() / 1000) - issued >= lifetime / 10;
}

export async function openSession(settings: Settings, request: Request): Promise<OpenSession> {
  const { name, defaults } = settings;
  const jar = readJar(request.headers.get("Cookie"));
  const text = joinParts(name, jar, settings.chunks);
  const content = text ? await orNothing(settings.data.open(name, text)) : undefined;
  const found = typeof content?.value === "object" && content.value ? content : undefined;
  const messages = new Messages(name);
  await messages.open(jar, settings.messages);

  const fresh = await defaults.fresh();
  let keep = found && keepOf(found, settings);
  let mustWrite = found
    ? found.stale || isDueToRoll(found, keep, settings) || (await defaults.wereAdded(found, fresh))
    : await defaults.areChanging(fresh);
  /** Data that needs no cookie. A changing default that was handed out does. */
  const empty = mustWrite && !found ? await defaults.fresh() : fresh;
  let isNew = !found && mustWrite;

  const writer = new Writer(settings, request, jar);
  const describeData = (): string => `${keep} ${defaults.fingerprint(session.data)}`;
  const describe = (): string => `${mustWrite} ${describeData()} ${messages.version}`;
  let last: { description: string; lines: Promise<string[]> } | undefined;

  async function write(): Promise<string[]> {
    // Once an answer has a line, a change back needs one too.
    mustWrite ||= describeData() !== loaded;
    const isEmpty = !isNew && defaults.fingerprint(session.data) === defaults.fingerprint(empty);
    const lines = mustWrite ? await writer.dataLines(isEmpty ? undefined : session.data, keep) : [];
    for (const [cookie, value] of messages.changes)
      lines.push(await writer.messageLine(cookie, value));
    return lines;
  }

  function lines(): Promise<string[]> {
    if (last?.description !== describe()) {
      const lines = write();
      last = { lines, description: describe() };
    }
    return last.lines;
  }

  const session: Session<object> = {
    data: copy(found ? found.value : fresh),
    destroy() {
      session.data = copy(empty);
      keep = undefined;
      mustWrite = true;
      isNew = false;
      messages.clear();
    },
    keep(lifetime) {
      if (lifetime !== "browser" && !(Number.isInteger(lifetime) && lifetime > 0)) {
        throw new CookieError("invalid", 'keep() takes whole seconds above 0, or "browser".');
      }
      keep = lifetime;
    },
    flash: (key, value) => messages.flash(key, value),
    take: <Value>(key: string) => messages.take(key) as Value | undefined,
    async headers(init) {
      const headers = copyHeaders(headersOf(init));
      for (const line of await lines()) headers.append("Set-Cookie", line);
      return headers;
    },
  };
  const loaded = describeData();
  const isUnsaved = (): boolean =>
    !last && (describeData() !== loaded || messages.changes.size > 0);
  return { session, lines, isUnsaved };
}
