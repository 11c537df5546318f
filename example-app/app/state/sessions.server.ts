import { defineSession } from "remix-cookie-state/cookies";
import { z } from "zod";
import { secrets } from "./secrets.server";

// Leave this out in an app that is served over https. The demo also runs on plain http.
const secure = process.env.COOKIE_SECURE === "true";

export const auth = defineSession("auth", {
  secrets,
  secure,
  schema: z.object({ user: z.string() }),
});

export const visits = defineSession("visits", {
  secrets,
  secure,
  schema: z.object({ count: z.int().default(0) }),
});

export async function currentUser(request: Request): Promise<string | undefined> {
  return (await auth.load(request)).data.user;
}
