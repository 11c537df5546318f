/** One call of a wrap, the middleware or `load`. */
export interface Call {
  request: Request;
  params?: object;
  context?: unknown;
  /** The wrap or the middleware. */
  wrap?: object;
  isMiddleware?: boolean;
  /** Its handler has been called. */
  hasBegun?: boolean;
  args: object;
}

export type Input = Request | { request: Request; params?: object; context?: unknown };

export function toCall(input: Input, wrap?: object): Call {
  if (!("request" in input)) return { request: input, wrap, args: input };
  const { request, params, context } = input;
  return { request, params: params ?? undefined, context, wrap, args: input };
}

const FRAMEWORK_PARAMS = ["_data", "_routes", "index"];

function addressOf({ url }: Request): string {
  const { origin, pathname, searchParams } = new URL(url);
  for (const param of FRAMEWORK_PARAMS) searchParams.delete(param);
  return `${origin}${pathname.replace(/(_root|_)?\.data$/, "").replace(/\/$/, "")}?${searchParams}`;
}

/** Equal for all the `Request`s of one HTTP request, and perhaps for those of two. */
export function describeRequest(request: Request): string {
  const headers = [...request.headers].filter(([name]) => name !== "content-length");
  return `${addressOf(request)}\n${headers.join("\n")}`;
}
