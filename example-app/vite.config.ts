import { vitePlugin as remix } from "@remix-run/dev";
import { cookieState } from "remix-cookie-state/vite";
import { defineConfig } from "vite";

declare module "@remix-run/node" {
  interface Future {
    v3_singleFetch: true;
  }
}

export default defineConfig({
  plugins: [
    remix({
      ignoredRouteFiles: ["**/*"],
      routes: (defineRoutes) =>
        defineRoutes((route) => {
          route("capitals", "routes/capitals.tsx");
          route(undefined, "routes/personal.tsx", () => {
            route("", "routes/_index.tsx", { index: true });
            route(undefined, "routes/lists.tsx", () => {
              route("cities", "routes/cities.tsx", () => route(":id", "routes/cities.$id.tsx"));
              route("countries", "routes/countries.tsx");
            });
            route("cities.csv", "routes/cities[.]csv.ts");
            route("visits", "routes/visits.tsx");
            route("sign-in", "routes/sign-in.tsx");
            route("account", "routes/account.tsx", () => {
              route("", "routes/account._index.tsx", { index: true });
              route("profile", "routes/account.profile.tsx");
            });
            route("*", "routes/$.tsx");
          });
        }),
      future: {
        // Without it, the first page of `vite dev` finds its dependencies late and reloads.
        unstable_optimizeDeps: true,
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
