import { findUnknown } from "../cookies/index.js";

type FormValue = string | number | boolean | Blob;
type MaybeValue = FormValue | null | undefined;

/** The options of a visitor's `visit`. */
export interface VisitOptions {
  /** The route's params. By default there are none. */
  params?: Record<string, string | undefined> | undefined;
  /** The handler's `context`. The default is an empty object. */
  context?: unknown;
  /** The request's method. The default is POST with `form` or `json`, and GET without. */
  method?: string | undefined;
  /** The fields of a form. A list stands for a name that is repeated, and a field without a value is left out. */
  form?:
    | FormData
    | URLSearchParams
    | Record<string, MaybeValue | readonly MaybeValue[]>
    | undefined;
  /** A value that is sent as a JSON body, in place of a form. */
  json?: unknown;
  /** Further headers of the request, such as `Referer`. A `Cookie` is sent after the visitor's own cookies. */
  headers?: ResponseInit["headers"] | undefined;
}

type Form = NonNullable<VisitOptions["form"]>;

/** Goes by shape, because a test's DOM has classes of its own for forms. */
function fieldsOf(form: Form): [name: string, value: FormValue][] {
  if (Symbol.iterator in form) return [...(form as Iterable<[string, FormValue]>)];
  return Object.entries(form).flatMap(([name, values]) =>
    [values]
      .flat()
      .flatMap((value): [string, FormValue][] => (value == null ? [] : [[name, value]])),
  );
}

function toQuery(fields: [name: string, value: FormValue][]): string {
  return `${new URLSearchParams(fields.map(([name, value]) => [name, `${value}`]))}`;
}

/** A form is urlencoded, as a browser sends it by default, unless it has a file. */
function toBody(form: Form, headers: Headers): string | FormData {
  const fields = fieldsOf(form);
  if (fields.some(([, value]) => typeof value === "object")) {
    const body = new FormData();
    for (const [name, value] of fields) body.append(name, value as Blob);
    return body;
  }
  headers.set("Content-Type", "application/x-www-form-urlencoded");
  return toQuery(fields);
}

function checkOptions(options: VisitOptions, isGet: boolean): void {
  const unknown = findUnknown(options, ["params", "context", "method", "form", "json", "headers"]);
  if (unknown) throw new TypeError(`visit() has ${unknown}`);
  if (options.json !== undefined && (options.form || isGet))
    throw new TypeError("visit() cannot send `json` beside a `form`, or with the method GET.");
}

export function toRequest(url: URL, cookie: string, options: VisitOptions): Request {
  const { form, json } = options;
  const method = options.method?.toUpperCase() ?? (form || json !== undefined ? "POST" : "GET");
  const isGet = method === "GET" || method === "HEAD";
  checkOptions(options, isGet);
  const headers = new Headers(options.headers);
  const cookies = [cookie, headers.get("Cookie")].filter(Boolean);
  if (cookies.length) headers.set("Cookie", cookies.join("; "));
  // A browser does not send the hash, and puts a GET form's fields in the place of the query.
  const address = new URL(url);
  address.hash = "";
  if (form && isGet) address.search = toQuery(fieldsOf(form));

  let body = form && !isGet ? toBody(form, headers) : undefined;
  if (json !== undefined) {
    body = JSON.stringify(json);
    if (!headers.has("Content-Type")) headers.set("Content-Type", "application/json");
  }
  return new Request(address.href, { method, headers, body });
}
