import { json } from "@remix-run/node";
import { nuqs, ours } from "./sides.js";
import { stateOf } from "./workload.js";

// A server build for remix-serve, with resource routes that answer with the same state.

const sides = { ours: ours({}), peer: nuqs() };
const loaders = {
  without: () => json({ state: stateOf(7) }),
  ours: ({ request }) => sides.ours.respond(request),
  peer: ({ request }) => sides.peer.respond(request),
};

export const routes = Object.fromEntries(
  Object.entries(loaders).map(([id, loader]) => [id, { id, path: id, module: { loader } }]),
);
export const entry = { module: { handleError() {}, default: () => new Response() } };
export const assets = { routes: {}, entry: {} };
export const future = { v3_singleFetch: true };
export const publicPath = "/assets/";
export const assetsBuildDirectory = "assets";
export const mode = "production";
