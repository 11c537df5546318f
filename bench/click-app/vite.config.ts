import { vitePlugin as remix } from "@remix-run/dev";
import { cookieState } from "remix-cookie-state/vite";
import { defineConfig } from "vite";

export default defineConfig({
  logLevel: "error",
  plugins: [
    remix({
      future: {
        v3_singleFetch: true,
        v3_fetcherPersist: true,
        v3_lazyRouteDiscovery: false,
        v3_relativeSplatPath: true,
        v3_throwAbortReason: true,
      },
    }),
    cookieState(),
  ],
});
