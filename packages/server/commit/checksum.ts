import { serializeChosen } from "../merge/layers.js";
import { checksumOf } from "../merge/note.js";
import { noteFor } from "../merge/parent.js";
import type { Visit } from "../open/visit.js";
import type { Incoming } from "../request/request.js";

// A script cannot read the memory. So a second cookie has a checksum of the view in it, and the hook compares
// that with the checksum in its snapshot.

/** The characters that are kept of a keyed checksum, which is 66 bits. A plain one is shorter. */
export const CHECKSUM_LENGTH = 11;

/** Stands for a checksum that nobody has waited for. No cookie has it, so the hook writes the inbox. */
const UNKNOWN = "?";

/** A view needs its checksum twice, for the snapshot and for the cookie. */
const known = new WeakMap<Visit, string>();

/** Whether a call keeps the checksum's cookie, which serves only the hook. */
export function keepsChecksum({ exchange, entry }: Pick<Incoming, "exchange" | "entry">): boolean {
  return exchange ? exchange.isInFramework : entry === "loadInBrowser";
}

/** The text that tells one remembered view from another. It is "" for the default view. */
function describe(visit: Visit): string {
  const { definition, merged, parent, incoming } = visit;
  if (!keepsChecksum(incoming)) return "";
  const text = definition.remembered
    .map((field) => field.shared && serializeChosen(visit, field))
    .filter(Boolean)
    .join("&");
  return text && text + noteFor(definition, merged, parent);
}

/** Works out the checksums of the encrypted views among these, which Web Crypto cannot do at once. */
export async function signViews(visits: Visit[]): Promise<void> {
  for (const visit of visits) {
    const signer = visit.definition.cookie.checksumSigner;
    const text = signer && !known.has(visit) && describe(visit);
    if (!text) continue;
    const tag = await signer.sign(`${visit.names.cookie}=${text}`);
    known.set(visit, tag.slice(0, CHECKSUM_LENGTH));
  }
}

/** The checksum of a view. The default view has none. An encrypted one must have passed `signViews`. */
export function checksumOfView(visit: Visit): string | undefined {
  if (known.has(visit)) return known.get(visit);
  const text = describe(visit);
  if (!text) return undefined;
  if (visit.definition.cookie.isEncrypted) return UNKNOWN;
  const checksum = checksumOf(text);
  known.set(visit, checksum);
  return checksum;
}
