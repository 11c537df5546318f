import { type ActionFunctionArgs, data, type MetaFunction, replace } from "@remix-run/node";
import { Link, useFetcher, useOutletContext } from "@remix-run/react";
import { type Answer, PostForm, ProblemWithoutScripts } from "../components/forms";
import { cityList } from "../state/cities.server";
import { countryList } from "../state/countries.server";
import { globe } from "../state/globe.server";
import { auth, findChangedUser } from "../state/sessions.server";
import type { Account } from "./account";

export { sendForm as clientAction } from "../components/forms";

export const meta: MetaFunction = () => [{ title: "Account · City atlas" }];

export const action = auth.wrap(async (args: ActionFunctionArgs, session) => {
  // A sign-in that has expired is signed out too. Somebody else's is not.
  const error = session.data.user && (await findChangedUser(args, await args.request.formData()));
  if (error) return data({ error }, 409);
  session.destroy();
  session.flash("message", "You are signed out.");
  // `destroy` leaves the views that have a scope, and each user has one.
  await cityList.forget(args, { with: [countryList, globe] });
  throw replace("/cities");
});

export default function Overview() {
  const { user, nickname } = useOutletContext<Account>();
  const fetcher = useFetcher<Answer>();
  return (
    <PostForm fetcher={fetcher} className="stack">
      <h1>Signed in as {nickname || user}</h1>
      <input type="hidden" name="user" value={user} />
      <p>
        The <Link to="/cities">list of cities</Link> now remembers filters for you alone. Signing
        out forgets the filters and columns of both lists, for everybody who has used this browser.
        Your saved views and your nickname stay in an encrypted cookie, for your next sign-in here.
      </p>
      <ProblemWithoutScripts />
      <button type="submit">{fetcher.state === "idle" ? "Sign out" : "Signing out…"}</button>
    </PostForm>
  );
}
