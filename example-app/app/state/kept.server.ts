import { defineSession, type Session, type SessionDefinition } from "remix-cookie-state/cookies";
import { z } from "zod";
import { secrets } from "./secrets.server";
import { currentUser, USERS } from "./sessions.server";

// What a real app would keep with the account. Here each user has an encrypted cookie for it, which
// outlasts a sign-out and ends 30 days after its last change.

const schema = z.object({
  saved: z.array(z.object({ name: z.string(), link: z.string() })).default([]),
  nickname: z.string().default(""),
});

type KeptData = z.infer<typeof schema>;
export type Kept = Session<KeptData>;

const define = (name: string): SessionDefinition<KeptData> =>
  defineSession(name, { secrets, schema });
const ofVisitors = define("views");
const ofUsers = new Map(USERS.map((user) => [user, define(`views-${user}`)]));

/** Wraps a handler with the session of whoever is signed in. */
export function withKept<Args extends { request: Request }, Result>(
  handler: (args: Args, kept: Kept) => Result,
): (args: Args) => Promise<Awaited<Result>> {
  return async (args): Promise<Awaited<Result>> => {
    const own = ofUsers.get((await currentUser(args)) ?? "") ?? ofVisitors;
    return await own.wrap(handler)(args);
  };
}
