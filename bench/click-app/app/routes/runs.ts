import { loaders } from "../runs.server";

export function loader(): Response {
  return new Response(`${loaders.runs}`);
}
