import { Links, Meta, Scripts, ScrollRestoration } from "@remix-run/react";
import type { ReactNode } from "react";

export function Document(props: {
  theme?: string;
  density?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <html lang="en" data-theme={props.theme} data-density={props.density}>
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <Meta />
        <Links />
      </head>
      <body>
        {props.children}
        <ScrollRestoration />
        <Scripts />
      </body>
    </html>
  );
}
