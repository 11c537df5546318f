import type { LoaderFunctionArgs } from "@remix-run/node";
import { NavLink, Outlet, useLoaderData } from "@remix-run/react";
import { auth, requireUser } from "../state/sessions.server";

export { unlessFailed as shouldRevalidate } from "../state/retry";

// Its children's loaders run beside it, and have the same session. Each checks the user itself.
export const loader = auth.wrap(async (args: LoaderFunctionArgs, session) => {
  await requireUser(args);
  return { notice: session.take("notice") };
});

export default function AccountLayout() {
  const { notice } = useLoaderData<typeof loader>();
  return (
    <div className="card page">
      <nav className="pages" aria-label="Account">
        <NavLink to="/account" end>
          Overview
        </NavLink>
        <NavLink to="/account/profile">Profile</NavLink>
      </nav>
      {notice && (
        <p role="status" className="notice">
          {notice}
        </p>
      )}
      <Outlet />
    </div>
  );
}
