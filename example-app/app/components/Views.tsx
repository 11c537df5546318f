import { useFetcher } from "@remix-run/react";
import { type MouseEvent, type ReactNode, useEffect, useRef } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { MAX_NAME } from "../data/names";
import type { cityList } from "../state/cities.server";
import type { globe } from "../state/globe.server";
import type { ShownView } from "../state/views.server";
import { type Answer, PostForm, ProblemWithoutScripts } from "./forms";
import { SetLink } from "./SetLink";

/** Presets and saved views are links, and the one whose view is on screen is marked. */
function Chip({ view, user }: { view: ShownView; user: string }): ReactNode {
  const { link, set, shows } = useCookieState<typeof cityList>("cities");
  const parent = useCookieState<typeof globe>("globe");
  const fetcher = useFetcher<Answer>();
  function show(): void {
    parent.set(view.parentState);
    set(view.state);
  }
  function onDelete(event: MouseEvent<HTMLElement>): void {
    // The second half of a double click may land on the next view's button.
    if (event.detail > 1) event.preventDefault();
    // The button is about to go, with the focus.
    else event.currentTarget.closest("ul")?.focus({ preventScroll: true });
  }
  return (
    <li>
      <SetLink
        hook={{ link: () => view.link, set: show }}
        patch={{}}
        aria-current={shows(view.link)}
      >
        {view.name}
      </SetLink>
      {view.isSaved && (
        <PostForm fetcher={fetcher} action={link({}, "/cities")}>
          <input type="hidden" name="user" value={user} />
          <input type="hidden" name="delete" value={view.name} />
          <button type="submit" aria-label={`Delete ${view.name}`} onClick={onDelete}>
            ×
          </button>
        </PostForm>
      )}
    </li>
  );
}

export function Views({ views, user }: { views: ShownView[]; user: string }): ReactNode {
  const { link } = useCookieState<typeof cityList>("cities");
  const fetcher = useFetcher<Answer>();
  const input = useRef<HTMLInputElement>(null);
  const isSaving = fetcher.state !== "idle";
  const hasSaved = !isSaving && fetcher.data && !fetcher.data.error;
  useEffect(() => {
    if (hasSaved) input.current?.form?.reset();
  }, [hasSaved]);
  return (
    <nav className="views" aria-label="Views">
      <ul tabIndex={-1}>
        {views.map((view) => (
          <Chip key={view.name} view={view} user={user} />
        ))}
      </ul>
      {/* The action reads the view to save from its address, which has each change at once. */}
      <PostForm fetcher={fetcher} action={link({}, "/cities")} className="save">
        <input type="hidden" name="user" value={user} />
        <input
          ref={input}
          name="name"
          aria-label="Name for this view"
          placeholder="Name this view"
          maxLength={MAX_NAME}
          readOnly={isSaving}
          required
        />
        <button type="submit">{isSaving ? "Saving…" : "Save view"}</button>
      </PostForm>
      <ProblemWithoutScripts />
    </nav>
  );
}
