export { Outlet as default } from "@remix-run/react";
export { shouldRevalidate } from "../revalidate";
export { countRun as loader } from "../runs.server";
