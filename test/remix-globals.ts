import { installGlobals } from "@remix-run/node";

// What remix-serve does without single fetch: Request, Response, Headers and FormData are replaced.
installGlobals();
