import { useActionData, useFetcher } from "@remix-run/react";
import { type FormEvent, type ReactNode, useEffect, useRef } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { MAX_NAME } from "../data/views";
import type { cityList } from "../state/cities.server";
import type { OpenedView } from "../state/views.server";
import { SetLink } from "./SetLink";
import { Submit } from "./Submit";

type Answer = { error?: string; hasSaved?: boolean };

/** Presets and saved views are links, and the one whose view is on screen is marked. */
export function Views(props: {
  presets: OpenedView[];
  saved: OpenedView[];
  user: string;
}): ReactNode {
  const { presets, saved, user } = props;
  const hook = useCookieState<typeof cityList>("cities");
  const fetcher = useFetcher<Answer>();
  const withoutScripts = useActionData<Answer>();
  const { error, hasSaved } = fetcher.data ?? withoutScripts ?? {};
  const list = useRef<HTMLUListElement>(null);
  const saving = useRef<HTMLFormElement>(null);
  const isIdle = fetcher.state === "idle";
  useEffect(() => {
    if (isIdle && hasSaved) saving.current?.reset();
  }, [isIdle, hasSaved]);

  // The action reads the view to save from its address.
  const form = { method: "post", action: hook.link({}, "/cities"), onSubmit } as const;
  const deleting = fetcher.formData?.getAll("delete") ?? [];
  const isSaving = !!fetcher.formData?.has("name");

  /** Each answer writes the whole cookie, so a request repeats the changes that are still on their way. */
  function onSubmit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const changes = new FormData(event.currentTarget);
    // The button that has the focus is about to go.
    if (changes.has("delete")) list.current?.focus({ preventScroll: true });
    for (const [key, value] of fetcher.formData ?? []) changes.append(key, value);
    fetcher.submit(changes, {
      method: "post",
      action: isSaving ? fetcher.formAction : form.action,
    });
  }

  const toLink = (view: OpenedView): ReactNode => (
    <SetLink hook={hook} patch={view.patch} aria-current={hook.shows(view.link)}>
      {view.name}
    </SetLink>
  );
  return (
    <nav className="views" aria-label="Views">
      <ul ref={list} tabIndex={-1}>
        {presets.map((view) => (
          <li key={view.name}>{toLink(view)}</li>
        ))}
        {saved.map((view) => (
          <li key={view.name} aria-busy={deleting.includes(view.name)}>
            {toLink(view)}
            <fetcher.Form {...form}>
              <input type="hidden" name="user" value={user} />
              <input type="hidden" name="delete" value={view.name} />
              <button
                type="submit"
                aria-label={`${deleting.includes(view.name) ? "Deleting" : "Delete"} ${view.name}`}
                // The second half of a double click may land on the next view's button.
                onClick={(event) => event.detail > 1 && event.preventDefault()}
              >
                {deleting.includes(view.name) ? "…" : "×"}
              </button>
            </fetcher.Form>
          </li>
        ))}
      </ul>
      <fetcher.Form {...form} ref={saving} className="save">
        <input type="hidden" name="user" value={user} />
        <input
          name="name"
          aria-label="Name for this view"
          placeholder="Name this view"
          maxLength={MAX_NAME}
          required
        />
        <Submit waiting="Saving…" isWaiting={isSaving}>
          Save view
        </Submit>
      </fetcher.Form>
      {isIdle && error && <p role="alert">{error}</p>}
    </nav>
  );
}
