// A route of its own for unknown paths, so that the layout's loader runs and the theme is right.
export function loader(): never {
  throw new Response(null, { status: 404 });
}

export default function NotFound() {
  return null;
}
