import { replace } from "@remix-run/node";
import { defineSession } from "remix-cookie-state/cookies";
import { z } from "zod";
import { secrets } from "./secrets.server";

export const DAY = 24 * 60 * 60;

/** A real app looks its users up in a database. */
export const USERS = ["demo", "guest"];

export const auth = defineSession("auth", {
  secrets,
  maxAge: DAY,
  rolling: true,
  schema: z.object({ user: z.string() }),
});

export const visits = defineSession("visits", {
  secrets,
  schema: z.object({ count: z.int().default(0) }),
});

export async function currentUser(args: { request: Request }): Promise<string | undefined> {
  return (await auth.load(args)).data.user;
}

/** The sign-in page replaces the guarded one in the history, so that Back can get past it. */
export async function requireUser(args: { request: Request }): Promise<string> {
  const user = await currentUser(args);
  const next = new URL(args.request.url).pathname;
  if (!user) throw replace(`/sign-in?${new URLSearchParams({ next })}`);
  return user;
}

/** The `perRequest` of the lists. It gives each user a memory of their own, and one to all who are not signed in. */
export async function perUser(args: { request: Request }): Promise<{ scope: string | null }> {
  return { scope: (await currentUser(args)) ?? null };
}

/** A form names the user that its page was made for, since another tab may have signed in or out. */
export async function findChangedUser(
  args: { request: Request },
  form: FormData,
): Promise<string | undefined> {
  const user = await currentUser(args);
  if (form.get("user") === (user ?? "")) return undefined;
  return user
    ? "Nothing was changed, because somebody else has signed in. Reload the page."
    : "Nothing was changed, because you are no longer signed in. Sign in again.";
}
