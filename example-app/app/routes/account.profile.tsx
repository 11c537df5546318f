import { type ActionFunctionArgs, data, type MetaFunction } from "@remix-run/node";
import { useActionData, useFetcher, useOutletContext } from "@remix-run/react";
import { useState } from "react";
import { type Answer, PostForm, ProblemWithoutScripts } from "../components/forms";
import { isReadable } from "../data/names";
import { withKept } from "../state/kept.server";
import { findChangedUser, requireUser } from "../state/sessions.server";
import type { Account } from "./account";

export { sendForm as clientAction } from "../components/forms";

const MAX_LENGTH = 40;

export const meta: MetaFunction = () => [{ title: "Profile · City atlas" }];

export const action = withKept(async (args: ActionFunctionArgs, kept) => {
  const form = await args.request.formData();
  const error = await findChangedUser(args, form);
  if (error) return data({ error }, 409);
  await requireUser(args);
  const nickname = `${form.get("nickname") ?? ""}`.trim().slice(0, MAX_LENGTH);
  if (nickname && !isReadable(nickname))
    return data({ error: "Give the nickname a letter or a digit, or leave it empty." }, 400);
  kept.data.nickname = nickname;
  return {};
});

export default function Profile() {
  const { user, nickname } = useOutletContext<Account>();
  const fetcher = useFetcher<Answer>();
  const withoutScripts = useActionData<Answer>();
  const answer = fetcher.data ?? withoutScripts;
  const [typed, setTyped] = useState(nickname);
  const isSaving = fetcher.state !== "idle";
  const isSaved = answer && !answer.error && !isSaving && typed.trim() === nickname;
  return (
    <PostForm fetcher={fetcher} className="stack">
      <h1>Profile</h1>
      <input type="hidden" name="user" value={user} />
      <label>
        Nickname
        <input
          name="nickname"
          defaultValue={nickname}
          maxLength={MAX_LENGTH}
          readOnly={isSaving}
          onChange={(event) => setTyped(event.target.value)}
        />
      </label>
      <ProblemWithoutScripts />
      <button type="submit">{isSaving ? "Saving…" : "Save"}</button>
      {isSaved && <p role="status">Your profile is saved.</p>}
    </PostForm>
  );
}
