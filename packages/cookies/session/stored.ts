import type { Content } from "../cookie/contents.js";
import { inOrderOfTrial, type Jar } from "../cookie/jar.js";
import { joinParts } from "./chunks.js";
import { idFromText } from "./ended.js";
import { orNothing } from "./or-nothing.js";
import type { Settings } from "./settings.js";

/** A session that a request's cookies hold. */
export interface Stored {
  content: Content<object>;
  /** Most requests only read, and never ask. */
  id(): Promise<string>;
}

export interface Findings {
  /** The first counts. There are more where the browser has the name for several domains or paths. */
  live: Stored[];
  /** It also sent one that has been signed out of. */
  hasEnded: boolean;
}

export async function findStored(settings: Settings, jar: Jar, ended: string[]): Promise<Findings> {
  const { name, chunks, data } = settings;
  const findings: Findings = { live: [], hasEnded: false };
  for (const text of inOrderOfTrial(joinParts(name, jar, chunks))) {
    const content = await orNothing(data.open(name, text));
    if (typeof content?.value !== "object" || !content.value) continue;
    const id = async (): Promise<string> => data.idOf(content) ?? idFromText(text);
    if (ended.length && ended.includes(await id())) findings.hasEnded = true;
    else findings.live.push({ content, id });
  }
  return findings;
}
