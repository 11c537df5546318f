import { HTML_ESCAPE, keyOf, LIST_INDEX, looseName } from "../../query/index.js";
import type { ServerField } from "../schema/field.js";
import type { Model } from "../schema/model.js";
import type { Params } from "./layers.js";

/** What was sent for one field, under the best of its names. */
export interface Sent {
  rank: number;
  param: string;
  texts: string[];
  /** For a record, the key of each text. */
  keys?: string[];
  /** For each text, the number in its name, as in `tags[0]`. */
  places?: number[];
}

/** Added to the rank of another spelling, so that every exact name comes before it. */
const LOOSE = 1000;

/** The field that a name means in a pasted link. It is asked only where no field has that very name. */
function findLoosely(
  model: Model,
  param: string,
): { field: ServerField; rank: number } | undefined {
  const known = model.byLooseName.get(looseName(param));
  if (!known) return undefined;
  // In `tag=a&amp;tag=b`, only the separator is spelt differently.
  const exact = known.field.list && model.byParam.get(param.replace(HTML_ESCAPE, ""));
  return exact || { field: known.field, rank: known.rank + LOOSE };
}

function addPlace(sent: Sent, param: string): void {
  sent.places ??= [];
  sent.places.push(Number(LIST_INDEX.exec(param)?.[1] ?? 0));
}

/** Adds a parameter to the record that has it as a key. Says whether there is one. */
function addToRecord(
  model: Model,
  all: Map<ServerField, Sent>,
  param: string,
  text: string,
): boolean {
  for (const field of model.keyed) {
    const key = keyOf(field, param);
    if (key === undefined) continue;
    const sent = all.get(field) ?? { rank: 0, param: field.params[0]!, texts: [], keys: [] };
    all.set(field, sent);
    sent.texts.push(text);
    sent.keys!.push(key);
    addPlace(sent, param);
    return true;
  }
  return false;
}

/**
 * Collects the texts that were sent for each field. With `isPasted`, other spellings of a name
 * count too.
 */
export function collect(model: Model, params: Params, isPasted: boolean): Map<ServerField, Sent> {
  const all = new Map<ServerField, Sent>();
  params.forEach((text, param) => {
    if (typeof text !== "string" || addToRecord(model, all, param, text)) return;
    const known = model.byParam.get(param) ?? (isPasted ? findLoosely(model, param) : undefined);
    if (!known) return;
    const { field, rank } = known;
    let sent = all.get(field);
    if (!sent || rank < sent.rank) {
      // A problem quotes the name, and another spelling is a visitor's text of any length.
      sent = { rank, param: rank < LOOSE ? param : field.params[0]!, texts: [text] };
      all.set(field, sent);
    } else if (rank === sent.rank && field.list) sent.texts.push(text);
    else return;
    if (rank >= LOOSE) addPlace(sent, param);
  });
  for (const sent of all.values()) sortByPlace(sent);
  return all;
}

function sortByPlace(sent: Sent): void {
  const { places } = sent;
  if (!places) return;
  const order = [...places.keys()].sort((a, b) => places[a]! - places[b]!);
  sent.texts = order.map((index) => sent.texts[index]!);
  sent.keys &&= order.map((index) => sent.keys![index]!);
}
