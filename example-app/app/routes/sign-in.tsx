import { type ActionFunctionArgs, data, type MetaFunction, replace } from "@remix-run/node";
import { useFetcher } from "@remix-run/react";
import { type Answer, PostForm, ProblemWithoutScripts } from "../components/forms";
import { auth, DAY, USERS } from "../state/sessions.server";

export { sendForm as clientAction } from "../components/forms";

// A real app compares hashed passwords.
const PASSWORD = "atlas";

export const meta: MetaFunction = () => [{ title: "Sign in · City atlas" }];

export const action = auth.wrap(async ({ request }: ActionFunctionArgs, session) => {
  const form = await request.formData();
  const user = `${form.get("user")}`.trim().toLowerCase();
  if (!USERS.includes(user) || form.get("password") !== PASSWORD) {
    return data({ error: "That name and password do not match." }, { status: 400 });
  }
  session.destroy(); // Nothing of an earlier user stays.
  session.data.user = user;
  session.keep(form.has("remember") ? 30 * DAY : "browser");
  session.flash("message", `Welcome, ${user}.`);
  // Anybody can write a link with `next`, so only a path of this site is followed.
  const next = new URL(request.url).searchParams.get("next") ?? "";
  throw replace(/^\/\w[!-~]*$/.test(next) ? next : "/account");
});

export default function SignIn() {
  const fetcher = useFetcher<Answer>();
  return (
    <PostForm fetcher={fetcher} className="card page">
      <h1>Sign in</h1>
      <p>
        Use <code>demo</code> or <code>guest</code>, with the password <code>{PASSWORD}</code>. Each
        has its own filters and saved views. A sign-in lasts until the browser closes, and a day at
        most without a visit.
      </p>
      <label>
        Name
        <input name="user" autoComplete="username" required />
      </label>
      <label>
        Password
        <input name="password" type="password" autoComplete="current-password" required />
      </label>
      <label className="check">
        <input name="remember" type="checkbox" />
        Remember me for 30 days
      </label>
      <ProblemWithoutScripts />
      <button type="submit">{fetcher.state === "idle" ? "Sign in" : "Signing in…"}</button>
    </PostForm>
  );
}
