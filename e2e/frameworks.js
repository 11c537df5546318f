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
