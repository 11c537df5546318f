import { attachLines, replaceLines } from "./attach.js";
import type { Call } from "./call.js";
import type { Losses } from "./losses.js";
import { type OpenSession, openSession } from "./open-session.js";
import type { Settings } from "./settings.js";

/** One session during one HTTP request, and the answers that carry it. */
export class Exchange {
  readonly first: Call;
  readonly opening: Promise<OpenSession>;
  readonly losses: Losses;
  /** The wraps and the middleware that will still commit it. */
  readonly running = new Set<Call>();
  readonly #answers: Headers[] = [];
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
    for (const headers of this.#answers) replaceLines(headers, this.#lines, lines);
    if (lines.length) this.losses.noteWriter(this);
    return lines;
  }

  /** Gives an answer the session's lines. */
  async commit<Answer>(answer: Answer, call: Call): Promise<Answer> {
    const lines = await this.save();
    const mayGetLines = this.running.size > 1 || !!call.params;
    const { answer: own, headers } = attachLines(answer, lines.length > 0, mayGetLines, call);
    if (headers) {
      this.#answers.push(headers);
      replaceLines(headers, this.#lines, lines);
    }
    this.losses.noteAnswer();
    return own;
  }
}
