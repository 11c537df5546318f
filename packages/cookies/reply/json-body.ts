// Adds members to a JSON object while it streams. The app's data is neither parsed nor held in memory,
// and a body that is no object, is cut off, or goes on after its object passes through byte for byte.

const encoder = new TextEncoder();
const [QUOTE, BACKSLASH, OPEN, CLOSE] = encoder.encode('"\\{}');
/** JSON's white space, and the bytes of a byte order mark. */
const BLANKS = new Set(encoder.encode(" \t\n\r\uFEFF"));
/** A string or an object begins only after one of these. */
const BEFORE_VALUE = new Set(encoder.encode("{[,:"));
/** The search for a body's first character ends after this many blank bytes. */
const MAX_LEADING_BLANKS = 1024;

type Read = Promise<ReadableStreamReadResult<Uint8Array>>;

function isContent(byte: number): boolean {
  return !BLANKS.has(byte);
}

/** Follows a JSON object through its chunks, to find the brace that closes it. */
class ObjectScanner {
  isEmpty = true;
  /** The members that the object does not have yet, each with the bytes that would start it. */
  missing: { label: Uint8Array; json: string }[];
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  #mayBeginValue = true;
  /** A text that is cut off inside a string and goes on with another may have braces that match by chance. */
  #isBroken = false;

  constructor(members: object) {
    this.missing = Object.entries(members).map(([name, value]) => {
      const label = `${JSON.stringify(name)}:`;
      return { label: encoder.encode(label), json: label + JSON.stringify(value) };
    });
  }

  /** The place of the closing brace in the next chunk, or -1 if the object goes on. */
  findEnd(chunk: Uint8Array): number {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at]!;
      if (!this.#isInString && isContent(byte)) {
        this.#isBroken ||= (byte === QUOTE || byte === OPEN) && !this.#mayBeginValue;
        this.#mayBeginValue = BEFORE_VALUE.has(byte);
      }
      if (this.#isEscaped) this.#isEscaped = false;
      else if (this.#isInString) {
        this.#isEscaped = byte === BACKSLASH;
        this.#isInString = byte !== QUOTE;
      } else if (byte === QUOTE) {
        this.#isInString = true;
        this.isEmpty = false;
        if (this.#depth === 1) this.#dropMemberAt(chunk, at);
      } else if (byte === OPEN) this.#depth++;
      else if (byte === CLOSE && --this.#depth === 0 && !this.#isBroken) return at;
    }
    return -1;
  }

  /** A name that is split between two chunks is missed. The member is then there twice, which is harmless. */
  #dropMemberAt(chunk: Uint8Array, at: number): void {
    this.missing = this.missing.filter(({ label }) =>
      label.some((byte, index) => chunk[at + index] !== byte),
    );
  }
}

/** Holds the closing brace back until it is known that nothing follows it, and adds the members there. */
async function* withMembers(
  chunks: AsyncGenerator<Uint8Array>,
  members: object,
): AsyncGenerator<Uint8Array> {
  const scanner = new ObjectScanner(members);
  const held: Uint8Array[] = [];
  for await (const chunk of chunks) {
    const end = held.length ? 0 : scanner.findEnd(chunk);
    if (end !== 0) yield end < 0 ? chunk : chunk.subarray(0, end);
    if (end < 0) continue;
    const isFollowed = chunk.subarray(held.length ? 0 : end + 1).some(isContent);
    held.push(chunk.subarray(end));
    if (!isFollowed) continue;
    yield* held;
    return yield* chunks;
  }
  const added = scanner.missing.map(({ json }) => json).join();
  if (held.length && added) yield encoder.encode(scanner.isEmpty ? added : `,${added}`);
  yield* held;
}

/** Reads until the first character is known. The reads are kept, so that they can be passed on. */
async function startsAsObject(read: () => Read, ahead: Read[]): Promise<boolean> {
  for (let blanks = 0; blanks < MAX_LEADING_BLANKS; ) {
    ahead.push(read());
    // Whoever reads the body gets its error.
    const chunk = (await ahead.at(-1)!.catch(() => undefined))?.value;
    if (!ArrayBuffer.isView(chunk)) return false;
    const first = chunk.find(isContent);
    if (first !== undefined) return first === OPEN;
    blanks += chunk.length || 1;
  }
  return false;
}

/** The body with these members added. `isObject` is false if it is sure to stay as it was. */
export async function addToJsonBody(
  body: ReadableStream<Uint8Array>,
  members: object,
): Promise<{ body: ReadableStream<Uint8Array>; isObject: boolean }> {
  const reader = body.getReader();
  const ahead: Read[] = [];
  const isObject = await startsAsObject(() => reader.read(), ahead);

  async function* readAll(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const { done, value } = await (ahead.shift() ?? reader.read());
      if (done) return;
      yield value;
    }
  }

  const chunks = isObject ? withMembers(readAll(), members) : readAll();
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  };
  return { body: new ReadableStream(source, { highWaterMark: 0 }), isObject };
}
