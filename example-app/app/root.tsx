import type { LinksFunction, MetaFunction } from "@remix-run/node";
import { Links, Meta, Outlet, Scripts, ScrollRestoration } from "@remix-run/react";
import { type ReactNode, useState } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { Shell } from "./components/Shell";
import type { look } from "./state/look.server";
import styles from "./styles.css?url";

export { ErrorPage as ErrorBoundary } from "./components/ErrorPage";

export const meta: MetaFunction = () => [{ title: "City atlas" }];
export const links: LinksFunction = () => [
  { rel: "stylesheet", href: styles },
  { rel: "icon", href: "/favicon.svg" },
];

/** Around every page. The public page and some error pages have no `look`, and keep the last theme. */
export function Layout({ children }: { children: ReactNode }) {
  const { state } = useCookieState<typeof look>("look", { optional: true });
  const [theme, setTheme] = useState(state.theme);
  if (state.theme && state.theme !== theme) setTheme(state.theme);
  return (
    <html lang="en" data-theme={theme}>
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <Meta />
        <Links />
      </head>
      <body>
        <Shell>{children}</Shell>
        <ScrollRestoration />
        <Scripts />
      </body>
    </html>
  );
}

export default function App() {
  return <Outlet />;
}
