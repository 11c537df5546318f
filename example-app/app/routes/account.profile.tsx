import {
  type ActionFunctionArgs,
  data,
  type LoaderFunctionArgs,
  type MetaFunction,
} from "@remix-run/node";
import { Form, useActionData, useLoaderData } from "@remix-run/react";
import { Submit } from "../components/Submit";
import { type Kept, withKept } from "../state/kept.server";
import { auth, findChangedUser, requireUser } from "../state/sessions.server";

export { submitOrExplain as clientAction, unlessFailed as shouldRevalidate } from "../state/retry";

const MAX_LENGTH = 40;

export const meta: MetaFunction = () => [{ title: "Profile · City atlas" }];

export const loader = withKept(async (args: LoaderFunctionArgs, kept) => ({
  user: await requireUser(args),
  nickname: kept.data.nickname,
}));

export const action = withKept(
  auth.wrap(async (args: ActionFunctionArgs, session, kept: Kept) => {
    const form = await args.request.formData();
    const error = await findChangedUser(args, form);
    if (error) return data({ error }, 409);
    await requireUser(args);
    kept.data.nickname = `${form.get("nickname") ?? ""}`.trim().slice(0, MAX_LENGTH);
    session.flash("notice", "Your profile is saved.");
    return null;
  }),
);

export default function Profile() {
  const { user, nickname } = useLoaderData<typeof loader>();
  const failed = useActionData<typeof action>();
  return (
    <Form method="post" className="stack" key={user}>
      <h1>Profile</h1>
      <input type="hidden" name="user" value={user} />
      <label>
        Nickname
        <input name="nickname" defaultValue={nickname} maxLength={MAX_LENGTH} />
      </label>
      {failed && <p role="alert">{failed.error}</p>}
      <Submit waiting="Saving…">Save</Submit>
    </Form>
  );
}
