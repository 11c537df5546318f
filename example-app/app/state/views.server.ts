import type { Patch, StateOf } from "remix-cookie-state";
import { asRead, isReadable, MAX_NAME } from "../data/names";
import { cityList } from "./cities.server";
import type { globe } from "./globe.server";

interface NamedView {
  name: string;
  link: string;
}

export interface ShownView extends NamedView {
  isSaved: boolean;
  state: Patch<StateOf<typeof cityList>>;
  parentState: Patch<StateOf<typeof globe>>;
}

const MAX_VIEWS = 5;
/** A cookie holds about 3,000 bytes, and shares a response's headers with the list's own. */
const MAX_BYTES = 1200;

/** `toQueryString` writes only the list's own fields, so a preset keeps the hemisphere. */
const presets: NamedView[] = [
  { name: "Capitals", link: cityList.toQueryString("/cities", { capitals: true }) },
  { name: "Largest cities", link: cityList.toQueryString("/cities", { min: 5_000_000 }) },
  {
    name: "Nordic countries",
    link: cityList.toQueryString("/cities", { countries: ["DK", "FI", "IS", "NO", "SE"] }),
  },
];

/** The presets and these views, each with the values that its link stands for. */
export function listViews(saved: NamedView[]): Promise<ShownView[]> {
  async function toShown(view: NamedView): Promise<ShownView> {
    const { state, parent } = await cityList.parse({ params: view.link.split("?")[1] });
    const { hidden: _personal, ...shared } = state;
    const isSaved = saved.includes(view);
    // An unset field is absent from `state`, and a patch must name it to unset it.
    const whole = { min: undefined, max: undefined, ...shared };
    return { ...view, isSaved, state: whole, parentState: isSaved ? parent.state : {} };
  }
  return Promise.all([...presets, ...saved].map(toShown));
}

/** Why a view cannot be saved beside the others, if it cannot. */
export function findRefusal(view: NamedView, others: NamedView[]): string | undefined {
  if (!isReadable(view.name) || view.name.length > MAX_NAME)
    return `Give the view a name of up to ${MAX_NAME} characters, with a letter or a digit.`;
  if ([...presets, ...others].some(({ name }) => asRead(name) === asRead(view.name)))
    return "A view has that name already. Choose another name.";
  if (others.length >= MAX_VIEWS) return `You can keep ${MAX_VIEWS} views. Delete one first.`;
  if (Buffer.byteLength(JSON.stringify([...others, view])) > MAX_BYTES)
    return "There is no room for this view. Choose fewer filters, or delete another view.";
  return undefined;
}
