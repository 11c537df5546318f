import {
  byId,
  CHECKSUM_SUFFIX,
  causesOf,
  findInSearch,
  INBOX_LIMIT,
  INBOX_SUFFIX,
  type LoadedState,
  RELOAD_SUFFIX,
  SCOPE_SUFFIX,
  type Serialized,
  toInboxView,
  writeInbox,
} from "../../query/index.js";

// The hook keeps no record of what the memory holds. It compares the checksum's cookie with the view on
// screen, and writes the inbox if they differ.

/** The life of an inbox that no loader has seen. One may throw on it before it can delete the inbox. */
const UNSEEN_SECONDS = 600;
/** The life of a reload's mark, in case the page is closed before it can delete the mark. */
const RELOAD_SECONDS = 10;

/** Tabs that start together do not see each other's inboxes in time. A longer one of a scope waits for a press. */
const ROOM_AT_START = 100;

/** Writes a line if there is one, and reads the cookies. Both throw in a sandboxed frame. */
function cookies(line?: string): string {
  try {
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous and https-only
    if (line) document.cookie = line;
    // Chromium applies a write later, unless it is read back. A request may be about to leave.
    return document.cookie;
  } catch {
    return "";
  }
}

function readCookie(name: string): string {
  return `; ${cookies()}`.split(`; ${name}=`)[1]?.split(";")[0] ?? "";
}

/** Gives a cookie this value, or deletes it for "". A page that is being prerendered may never be opened. */
function writeCookie(name: string, value: string, attributes: string, seconds?: number): void {
  if (value === readCookie(name) || (document as { prerendering?: boolean }).prerendering) return;
  const maxAge = value ? seconds : 0;
  cookies(`${name}=${value}${attributes}${maxAge === undefined ? "" : `; Max-Age=${maxAge}`}`);
}

/** The values that an inbox needs, so that the memory says this view. It keeps the settings that it has. */
function findMissing(state: LoadedState, view: Serialized): Serialized {
  const [name] = state.cookie!;
  const inbox = readCookie(name + INBOX_SUFFIX);
  const isAsLoaded = [...state.fields.filter((field) => field.shared), ...causesOf(state)].every(
    ({ id, loaded, inInbox }) => !inInbox || view[id] === loaded,
  );
  // A guess is not the visitor's view, so the inbox stays as it is.
  const isGuess = state.guess && isAsLoaded;
  const isStored = isAsLoaded && readCookie(name + CHECKSUM_SUFFIX) === (state.checksum ?? "");
  return {
    ...byId(state.fields, (field) => (isGuess || !field.shared) && findInSearch(field, inbox)),
    ...(!isGuess && !isStored && toInboxView(state, view)),
  };
}

/** The inboxes of all scopes share the room of one. Each tab may write its own, and every request carries them all. */
function hasRoom(name: string, inbox: string, room: number): boolean {
  if (!SCOPE_SUFFIX.test(name)) return true;
  const others = cookies()
    .split("; ")
    .filter((pair) => /~[\w-]{22}~in=/.test(pair) && !pair.startsWith(name));
  return (others.join() + inbox).length <= room;
}

/**
 * Makes the memory, with the inbox over it, say this view. Of the personal fields it writes only the
 * `settings`. Gives `false` if that does not fit into the inbox.
 */
export function writeMemory(
  state: LoadedState,
  view: Serialized,
  settings: Serialized = {},
  isUnseen?: boolean,
  isStart?: boolean,
): boolean {
  if (!state.cookie) return true;
  const [name, attributes] = state.cookie;
  const values = { ...findMissing(state, view), ...settings };
  const fitting = writeInbox(state, values, view);
  const room = isStart ? ROOM_AT_START : INBOX_LIMIT;
  const whole = fitting && !hasRoom(name, fitting, room) ? undefined : fitting;
  const personal = byId(state.fields, ({ id, shared }) => !shared && values[id]);
  const inbox = whole ?? writeInbox(state, personal, view) ?? "";
  writeCookie(name + INBOX_SUFFIX, inbox, attributes, isUnseen ? UNSEEN_SECONDS : undefined);
  return whole !== undefined;
}

/**
 * Tells the server whether this tab's requests are reloads, which store nothing. If the memory has another
 * view than `view`, the mark has that one, so that a bare address goes on showing it.
 */
export function markReload(state: LoadedState, isReload: boolean, view?: Serialized): void {
  if (!state.cookie) return;
  const [name, attributes] = state.cookie;
  const mark = isReload ? (view && writeInbox(state, findMissing(state, view), view)) || "1" : "";
  writeCookie(name.replace(SCOPE_SUFFIX, "") + RELOAD_SUFFIX, mark, attributes, RELOAD_SECONDS);
}
