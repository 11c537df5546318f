import { type LoaderFunctionArgs, redirect } from "@remix-run/node";
import { NavLink, Outlet, useLoaderData } from "@remix-run/react";
import { auth } from "../state/sessions.server";

// Its children's loaders run beside it, and have the same session. Each checks the user itself.
export const loader = auth.wrap((_args: LoaderFunctionArgs, session) => {
  if (!session.data.user) throw redirect("/sign-in");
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
