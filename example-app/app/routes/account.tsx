import type { LoaderFunctionArgs } from "@remix-run/node";
import { NavLink, Outlet, useLoaderData } from "@remix-run/react";
import { withKept } from "../state/kept.server";
import { requireUser } from "../state/sessions.server";

export { skipAfterError as shouldRevalidate } from "../components/forms";

export type Account = { user: string; nickname: string };

// This guards only its own data. A page's loader or action would have to check the user itself.
export const loader = withKept(async (args: LoaderFunctionArgs, kept) => ({
  user: await requireUser(args),
  nickname: kept.data.nickname,
}));

export default function AccountLayout() {
  const account: Account = useLoaderData<typeof loader>();
  return (
    <div className="card page">
      <nav className="pages" aria-label="Account">
        <NavLink to="/account" end>
          Overview
        </NavLink>
        <NavLink to="/account/profile">Profile</NavLink>
      </nav>
      <Outlet key={account.user} context={account} />
    </div>
  );
}
