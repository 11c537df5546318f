import { type ActionFunctionArgs, data, type MetaFunction, redirect } from "@remix-run/node";
import { Form, useActionData } from "@remix-run/react";
import { auth, DAY } from "../state/sessions.server";

// A real app looks its users up, and compares hashed passwords.
const USERS = ["demo", "guest"];
const PASSWORD = "atlas";

export const meta: MetaFunction = () => [{ title: "Sign in · City atlas" }];

export const action = auth.wrap(async ({ request }: ActionFunctionArgs, session) => {
  const form = await request.formData();
  const user = `${form.get("user")}`.trim().toLowerCase();
  if (!USERS.includes(user) || form.get("password") !== PASSWORD) {
    return data({ error: "That name and password do not match." }, { status: 400 });
  }
  session.destroy(); // nothing of an earlier user stays
  session.data.user = user;
  session.keep(form.has("remember") ? 30 * DAY : "browser");
  session.flash("notice", `Welcome, ${user}.`);
  throw redirect("/account");
});

export default function SignIn() {
  const failed = useActionData<typeof action>();
  return (
    <Form method="post" className="card page">
      <h1>Sign in</h1>
      <p>
        Use <code>{USERS[0]}</code> or <code>{USERS[1]}</code>, with the password{" "}
        <code>{PASSWORD}</code>. Each has its own remembered filters.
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
      {failed && <p role="alert">{failed.error}</p>}
      <button type="submit">Sign in</button>
    </Form>
  );
}
