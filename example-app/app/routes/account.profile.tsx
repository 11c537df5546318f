import {
  type ActionFunctionArgs,
  type LoaderFunctionArgs,
  type MetaFunction,
  redirect,
} from "@remix-run/node";
import { Form, useLoaderData } from "@remix-run/react";
import { auth } from "../state/sessions.server";

const MAX_LENGTH = 40;

export const meta: MetaFunction = () => [{ title: "Profile · City atlas" }];

export const loader = auth.wrap((_args: LoaderFunctionArgs, { data }) => {
  if (!data.user) throw redirect("/sign-in");
  return { nickname: data.nickname };
});

export const action = auth.wrap(async ({ request }: ActionFunctionArgs, session) => {
  if (!session.data.user) throw redirect("/sign-in");
  const form = await request.formData();
  session.data.nickname = `${form.get("nickname") ?? ""}`.trim().slice(0, MAX_LENGTH);
  session.flash("notice", "Your profile is saved.");
  return null;
});

export default function Profile() {
  const { nickname } = useLoaderData<typeof loader>();
  return (
    <Form method="post" className="stack">
      <h1>Profile</h1>
      <label>
        Nickname
        <input name="nickname" defaultValue={nickname} maxLength={MAX_LENGTH} />
      </label>
      <button type="submit">Save</button>
    </Form>
  );
}
