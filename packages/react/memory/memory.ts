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
import { type Change, changesOf, valuesOf } from "../changes/changes.js";
import { isSameQuery, keptValue, type Page } from "../router/page.js";
import { isActing, isFetching, isLoading, type Router } from "../router/router.js";

// The hook keeps no record of what the memory holds. It compares the checksum's cookie with the view on
// screen, and writes the inbox if they differ.

/** A state as a hook has last put it on screen, for the memory to go back to. */
interface Sound {
  state: LoadedState;
  page: Page;
  /** The loaded state on which a render has thrown since. */
  threwOn?: LoadedState;
}

/** Decides which view of each state the memory gets, and which requests may store theirs. */
export class Memory {
  /** The states that a reload has brought in another scope. Their view is that of the old scope. */
  readonly rescoped = new WeakSet<LoadedState>();
  readonly #router: Router;
  /** The sound views, by their states' ids. */
  readonly #sound = new Map<string, Sound>();
  #hasMarked = false;

  constructor(router: Router) {
    this.#router = router;
  }

  /**
   * Makes the memory say a page with these changes. Gives `false` if a changed state does not fit into its
   * inbox. While an action is under way, only a change may overwrite what it stores.
   */
  remember(page: Page, changes: Change[], isActedOn?: boolean, isStart?: boolean): boolean {
    const view = { ...page.view, ...valuesOf(changes) };
    let fits = true;
    for (const state of page.states) {
      const own = changesOf(changes, state);
      const isBroken = this.#sound.get(state.id)?.threwOn === state;
      if (isBroken || this.rescoped.has(state) || (isActedOn && !own.length)) continue;
      const settings = valuesOf(own.filter(({ field }) => !field.shared));
      const isUnseen = own.some((change) => !change.shallow);
      if (!writeMemory(state, view, settings, isUnseen, isStart) && own.length) fits = false;
    }
    return fits;
  }

  /**
   * Puts back the sound view of each state whose render has thrown, or whose own error page this is. Of the
   * personal fields, only those go back that the page or the changes have `tried` with another value.
   */
  recover({ states, location }: Page, tried: Serialized): void {
    for (const { state, page, threwOn } of this.#sound.values()) {
      const current = states.find(({ id }) => id === state.id);
      const hasFailed = current
        ? current === threwOn
        : this.#router.state.errors && location.pathname.startsWith(page.location.pathname);
      if (!hasFailed) continue;
      const settings = byId(state.fields, (field) => {
        const sound = keptValue(field);
        return !field.shared && (tried[field.id] ?? sound) !== sound && sound;
      });
      writeMemory(state, page.view, settings);
    }
  }

  /**
   * Tells the server whether the requests that leave now are reloads. Those are the loads of fetchers and the
   * loads that repeat the page's query, but not those of a navigation that the visitor has chosen.
   */
  markReloads({ states, view, location }: Page): void {
    const { state } = this.#router;
    const going = state.navigation.location;
    const acting = isActing(state);
    const isRescoping = states.some((own) => this.rescoped.has(own));
    let isReload = going ? isRescoping : isLoading(state) || isFetching(state);
    // A fetcher that reloads after an action must not store its view before a redirect has read the memory.
    if (going && acting) isReload = isFetching(state) || isSameQuery(going.search, location.search);
    // Reading the cookies can take a millisecond. A navigation must not leave with another tab's mark.
    if (!isReload && !going && !this.#hasMarked) return;
    this.#hasMarked = isReload;
    // After an action, and in another scope, the memory knows better than the screen.
    for (const own of states) markReload(own, isReload, acting || isRescoping ? undefined : view);
  }

  onRender(state: LoadedState, page: Page): void {
    this.#sound.set(state.id, { state, page });
  }

  onThrow(state: LoadedState): void {
    const sound = this.#sound.get(state.id);
    if (sound) sound.threwOn = state;
  }

  /** What an action has stored or forgotten is not to be undone. */
  onAction(): void {
    this.#sound.clear();
  }
}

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
function markReload(state: LoadedState, isReload: boolean, view?: Serialized): void {
  if (!state.cookie) return;
  const [name, attributes] = state.cookie;
  const mark = isReload ? (view && writeInbox(state, findMissing(state, view), view)) || "1" : "";
  writeCookie(name.replace(SCOPE_SUFFIX, "") + RELOAD_SUFFIX, mark, attributes, RELOAD_SECONDS);
}
