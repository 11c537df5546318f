import { isRecord } from "../objects.js";
import { copyHeaders } from "./headers.js";
import { addToJsonBody } from "./json-body.js";
import { canCopy, initOf, isDeferred, isResponse, toData, type WithInit } from "./result.js";

// An app may keep a result for other visitors, so cookies, headers and data are only ever added to a copy.

export const JSON_TYPE = "application/json; charset=utf-8";

/** These describe the bytes of a body, and are wrong once it has changed. */
const OF_THE_BYTES = [
  "ETag",
  "Content-Length",
  "Content-Encoding",
  "Content-Digest",
  "Repr-Digest",
  "Digest",
  "Content-MD5",
];

/** A `Response`, `data()` or `defer()` that belongs to the library, and whose headers it may change. */
export type Copy = Response | WithInit;

export function headersOf(copy: Copy): Headers {
  return initOf(copy)!.headers as Headers;
}

function copyResponse(response: Response, body: BodyInit | null): Response {
  // On workerd, a response has a socket and an `encodeBody`, which only the response itself hands on.
  if ("webSocket" in response) return new Response(body, response);
  const { status, statusText, headers } = response;
  return new Response(body, { status, statusText, headers: copyHeaders(headers) });
}

function copyWithInit(result: WithInit, data: unknown): WithInit {
  const init = { ...result.init, headers: copyHeaders(result.init?.headers) };
  // A deferred result follows its promises in place, so the copy inherits that from it.
  return isDeferred(result)
    ? Object.assign(Object.create(result), { data, init })
    : toData(data, init);
}

/** Copies a result that has headers. It gives `undefined` for plain data, and for what cannot be copied. */
export function copyOf(result: unknown): Copy | undefined {
  if (!initOf(result) || !canCopy(result)) return undefined;
  if (isResponse(result)) return copyResponse(result, result.body);
  return copyWithInit(result as WithInit, (result as WithInit).data);
}

function isJsonData({ status, headers, body }: Response): boolean {
  if (!body || status === 206 || headers.has("Content-Disposition")) return false;
  return /^application\/json\b/i.test(headers.get("Content-Type") ?? "");
}

/** A copy of an object with the members after its own. Other data has no place for them. */
function addToData(data: unknown, members: object): unknown {
  if (!isRecord(data) || data.toJSON) return data;
  // If the handler has handed a view over itself, its own member stays.
  const isHandedOver = Object.keys(members).some((name) => name in data);
  return { __proto__: Object.getPrototypeOf(data), ...data, ...members, ...(isHandedOver && data) };
}

function withoutHeadersOfBytes(copy: Copy): Copy {
  const headers = headersOf(copy);
  for (const name of OF_THE_BYTES) headers.delete(name);
  return copy;
}

/** A result of the same kind, whose data has these members too if it is an object. */
export async function withMembers(result: unknown, members: object): Promise<unknown> {
  if (!canCopy(result)) return result;
  if (!initOf(result)) return addToData(result, members);
  if (isResponse(result)) {
    if (!isJsonData(result)) return result;
    const { body, isObject } = await addToJsonBody(result.body!, members);
    const copy = copyResponse(result, body);
    return isObject ? withoutHeadersOfBytes(copy) : copy;
  }
  const own = result as WithInit;
  const data = addToData(own.data, members);
  return data === own.data ? result : withoutHeadersOfBytes(copyWithInit(own, data));
}
