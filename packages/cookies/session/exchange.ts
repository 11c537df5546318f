import { initOf, linesOf, type Reply, toReply } from "../reply.js";
import type { Call } from "./call.js";
import type { Losses } from "./losses.js";
import { type OpenSession, openSession } from "./open-session.js";
import type { Settings } from "./settings.js";

function replaceLines(headers: Headers, before: string[], after: string[]): void {
  const others = linesOf(headers).filter((line) => !before.includes(line));
  headers.delete("Set-Cookie");
  for (const line of [...others, ...after]) headers.append("Set-Cookie", line);
}

/** One session during one HTTP request, and the answers that carry it. */
export class Exchange {
  readonly first: Call;
  readonly opening: Promise<OpenSession>;
  readonly losses: Losses;
  /** The wraps and the middleware that will still commit it. */
  readonly running = new Set<Call>();
  readonly #answers: Reply[] = [];
  /** Every line that it has handed out. */
  readonly #lines: string[] = [];

  constructor(settings: Settings, first: Call, losses: Losses) {
    this.first = first;
    this.losses = losses;
    this.opening = openSession(settings, first.request, () => this.save());
  }

  /**
   * A framework reads the headers of its loaders when all have answered, and a parent's line wins.
   * So the earlier answers are brought up to date, and no loader has to wait for another.
   */
  async save(): Promise<string[]> {
    const open = await this.opening;
    let writing: Promise<string[]>;
    let lines: string[];
    do {
      writing = open.lines();
      lines = await writing;
      // Another loader may have changed the session meanwhile.
    } while (this.running.size > 1 && writing !== open.lines());
    this.#lines.push(...lines);
    for (const { headers } of this.#answers) replaceLines(headers, this.#lines, lines);
    if (lines.length) this.losses.noteWriter(this);
    return lines;
  }

  /** Gives an answer the session's lines. */
  async commit<Answer>(answer: Answer, call: Call): Promise<Answer> {
    const lines = await this.save();
    const mayGetLines = this.running.size > 1 || !!call.params;
    this.losses.noteAnswer();
    // A redirect or an error ends the other loaders' say, so it must carry their later changes.
    const isFinal = (initOf(answer)?.status ?? 200) >= 300;
    if (!lines.length && !(mayGetLines && isFinal)) return answer;
    const reply = toReply(answer, call.args);
    this.#answers.push(reply);
    replaceLines(reply.headers, this.#lines, lines);
    return reply.result as Answer;
  }
}
