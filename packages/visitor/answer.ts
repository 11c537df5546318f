import { copyHeaders, initOf, isRecord, isResponse } from "../cookies/index.js";
import { SNAPSHOT_PREFIX } from "../query/index.js";

/** What a handler has answered to a visit. */
export interface Answer<Data> {
  /**
   * What the handler returned, without what a wrap has added. For a response, also a thrown one, it is the
   * JSON or else the text of the body, and `undefined` if that is empty.
   */
  data: Data;
  /** The status, which is 200 for plain data. */
  status: number;
  /** The headers, with the `Location` of a redirect and every Set-Cookie line. */
  headers: Headers;
}

/** A value after its way through JSON. */
type AsJson<Value> = Value extends { toJSON(): infer Json }
  ? Json
  : Value extends object
    ? { [Key in keyof Value]: AsJson<Value[Key]> }
    : Value;

/** The data in one kind of result. A `Response` that does not say what its body is has none. */
type DataIn<Result> = Result extends {
  status: number;
  bodyUsed: boolean;
  json(): Promise<infer Body>;
}
  ? unknown extends Body
    ? never
    : AsJson<Body>
  : Result extends { data: infer Data }
    ? "init" extends keyof Result
      ? Data
      : Result
    : Result;

/** The type of an answer's `data`, for a handler with this result. Redirects are left out, as in `useLoaderData`. */
export type DataOf<Result> = [DataIn<Awaited<Result>>] extends [never]
  ? unknown
  : DataIn<Awaited<Result>>;

async function readBody(response: Response): Promise<unknown> {
  const isJson = /[/+]json\b/i.test(response.headers.get("Content-Type") ?? "");
  const text = await response.text();
  if (!text) return undefined;
  return isJson ? JSON.parse(text) : text;
}

function withoutSnapshots(data: unknown): unknown {
  if (!isRecord(data)) return data;
  const members = Object.entries(data);
  const own = members.filter(([name]) => !name.startsWith(SNAPSHOT_PREFIX));
  if (own.length === members.length) return data;
  return Object.setPrototypeOf(Object.fromEntries(own), Object.getPrototypeOf(data));
}

/** Reads a `Response`, `data()` or `defer()` as a framework would. */
export async function toAnswer(result: unknown): Promise<Answer<unknown>> {
  const { status = 200, headers } = initOf(result)!;
  const data = isResponse(result) ? await readBody(result) : (result as { data: unknown }).data;
  return { status, headers: copyHeaders(headers), data: withoutSnapshots(data) };
}
