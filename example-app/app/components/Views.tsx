import { Form, Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { MAX_NAME, type NamedView } from "../data/views";
import type { cityList } from "../state/cities.server";

/** Presets and saved views are links, and the one whose view is on screen is marked. */
export function Views(props: {
  presets: NamedView[];
  saved: NamedView[];
  refusal?: string;
}): ReactNode {
  const { presets, saved, refusal } = props;
  const { shows, link } = useCookieState<typeof cityList>();
  // The action reads the view from its address.
  const form = { method: "post", action: link({}, "/cities"), preventScrollReset: true } as const;
  const toLink = (view: NamedView): ReactNode => (
    <Link to={view.link} aria-current={shows(view.link)} preventScrollReset>
      {view.name}
    </Link>
  );
  return (
    <nav className="views" aria-label="Views">
      <ul>
        {presets.map((view) => (
          <li key={view.name}>{toLink(view)}</li>
        ))}
        {saved.map((view) => (
          <li key={view.name}>
            {toLink(view)}
            <Form {...form}>
              <button
                type="submit"
                name="delete"
                value={view.name}
                aria-label={`Delete ${view.name}`}
              >
                ×
              </button>
            </Form>
          </li>
        ))}
      </ul>
      <Form {...form} key={saved.length} className="save">
        <input
          name="name"
          aria-label="Name for this view"
          placeholder="Name this view"
          maxLength={MAX_NAME}
          required
        />
        <button type="submit">Save view</button>
      </Form>
      {refusal && <p role="alert">{refusal}</p>}
    </nav>
  );
}
