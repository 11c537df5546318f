import type { LoaderFunctionArgs } from "@remix-run/node";
import { defineSession } from "remix-cookie-state/cookies";
import { z } from "zod";
import { secrets } from "./secrets.server";

export const DAY = 24 * 60 * 60;

export const auth = defineSession("auth", {
  secrets,
  maxAge: DAY,
  rolling: true,
  schema: z.object({ user: z.string(), nickname: z.string().optional() }),
});

export const visits = defineSession("visits", {
  secrets,
  schema: z.object({ count: z.int().default(0) }),
});

export async function currentUser(args: LoaderFunctionArgs): Promise<string | undefined> {
  return (await auth.load(args)).data.user;
}

/** Each user has a memory of their own. */
export async function perUser(args: LoaderFunctionArgs): Promise<{ scope?: string }> {
  return { scope: await currentUser(args) };
}
