/** The builds of the fixture app. Each is served at `port`, and under a basename at the next. */
export const frameworks = [
  {
    name: "remix-classic",
    folder: "remix",
    adapter: "remix",
    build: "build/classic/server",
    port: 4310,
  },
  {
    name: "remix-single-fetch",
    folder: "remix",
    adapter: "remix",
    build: "build/single-fetch/server",
    port: 4312,
  },
  {
    name: "react-router-7",
    folder: "react-router-7",
    adapter: "react-router",
    build: "build/server",
    port: 4314,
  },
  {
    name: "react-router-8",
    folder: "react-router-8",
    adapter: "react-router",
    build: "build/server",
    port: 4316,
  },
];

/** The fixture in React Router's RSC mode, on which the main flows run. */
export const rscBuild = {
  name: "react-router-8-rsc",
  folder: "react-router-8",
  adapter: "react-router",
  build: "build-rsc/server",
  port: 4318,
};

/** The builds without a server, which a static host serves. */
export const staticBuilds = [
  { name: "remix-spa", folder: "remix", build: "build/spa/client", port: 4320 },
  { name: "react-router-7-spa", folder: "react-router-7", build: "build-spa/client", port: 4321 },
  { name: "react-router-8-spa", folder: "react-router-8", build: "build-spa/client", port: 4322 },
  { name: "vite-alone", folder: "react-router-7", build: "build-plain", port: 4323 },
];

/** The Playwright projects that `npm test` runs. `npm run test:matrix` runs the others. */
export const quickProjects = ["react-router-8", "example"];
