import type { Content } from "../cookie/contents.js";
import { copyHeaders } from "../cookie/header.js";
import { readJar } from "../cookie/jar.js";
import { CookieError } from "../error.js";
import { copy } from "./defaults.js";
import { randomId, readEnded } from "./ended.js";
import { Messages } from "./messages.js";
import type { Settings } from "./settings.js";
import { findStored } from "./stored.js";
import type { Keep, Session } from "./types.js";
import { Writer } from "./writer.js";

/** A session, and what the library alone may ask of it. */
export interface OpenSession {
  session: Session<object>;
  /** The Set-Cookie lines for the session as it is now. They stay the same while it does. */
  lines(): Promise<string[]>;
  /** It has a change that no answer has been given. */
  isUnsaved(): boolean;
  /** The request has an authentic cookie of it, and so is known to be one browser's. */
  hasCookie: boolean;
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

/** `save` gives the lines for an answer that the app builds itself. */
export async function openSession(
  settings: Settings,
  request: Request,
  save: () => Promise<string[]>,
): Promise<OpenSession> {
  const { name, defaults } = settings;
  const jar = readJar(request.headers.get("Cookie"));
  const ended = readEnded(name, jar);
  const { live, hasEnded } = await findStored(settings, jar, ended);
  const found = live[0]?.content;
  const messages = new Messages(name);
  await messages.open(jar, settings.messages, ended);

  const fresh = await defaults.fresh();
  let keep = found && keepOf(found, settings);
  let isNew = !found && (await defaults.areChanging(fresh));
  let mustWrite = found
    ? found.stale || isDueToRoll(found, keep, settings) || (await defaults.wereAdded(found, fresh))
    : isNew || hasEnded;
  /** Data that needs no cookie. A changing default that was handed out does. */
  const empty = isNew ? await defaults.fresh() : fresh;
  /** The ids that the browser has or may be given, the one in use first. */
  let ids = live.map((stored) => stored.id);
  const ending: typeof ids = [];

  const writer = new Writer(settings, request, jar);
  const describeData = (): string => `${keep} ${defaults.fingerprint(session.data)}`;
  const describe = (own: string): string =>
    `${mustWrite} ${own} ${messages.version} ${ending.length}`;
  let last: { description: string; lines: Promise<string[]> } | undefined;

  async function write(): Promise<string[]> {
    if (!mustWrite && !messages.changes.size) return [];
    const isEmpty = !isNew && defaults.fingerprint(session.data) === defaults.fingerprint(empty);
    const made = randomId();
    const own = ids[0] ?? (async () => made);
    if (!isEmpty && !ids.length) ids = [own];
    const id = await own();
    const lines = mustWrite
      ? await writer.dataLines(isEmpty ? undefined : session.data, keep, id)
      : [];
    for (const [cookie, value] of messages.changes)
      lines.push(await writer.messageLine(cookie, value, id));
    if (ending.length)
      lines.push(writer.markerLine([...ended, ...(await Promise.all(ending.map((id) => id())))]));
    return writer.withTwins(lines);
  }

  function lines(): Promise<string[]> {
    const own = describeData();
    // Once an answer has a line, a change back needs one too.
    mustWrite ||= own !== loaded;
    const description = describe(own);
    if (last?.description !== description) last = { description, lines: write() };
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
      ending.push(...ids);
      ids = [];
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
      for (const line of await save()) headers.append("Set-Cookie", line);
      return headers;
    },
  };
  const loaded = describeData();
  const untouched = describe(loaded);
  const isUnsaved = (): boolean => describe(describeData()) !== (last?.description ?? untouched);
  return { session, lines, isUnsaved, hasCookie: !!found || hasEnded };
}
