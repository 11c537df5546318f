// What the manual's fragments take for granted. They are compiled apart from the whole samples,
// which must import all that they use.

import type { LoaderFunctionArgs as Args, Link as RouterLink } from "react-router";
import type * as server from "remix-cookie-state";
import type * as hook from "remix-cookie-state/react-router";
import type { z as zod } from "zod";

declare const fields: {
  q: zod.ZodDefault<zod.ZodString>;
  page: zod.ZodDefault<zod.ZodInt>;
  size: zod.ZodDefault<zod.ZodInt>;
  zoom: zod.ZodDefault<zod.ZodInt>;
  visits: zod.ZodDefault<zod.ZodInt>;
  price: zod.ZodDefault<zod.ZodNumber>;
  paid: zod.ZodOptional<zod.ZodBoolean>;
  theme: zod.ZodDefault<zod.ZodString>;
  city: zod.ZodDefault<zod.ZodString>;
  country: zod.ZodDefault<zod.ZodString>;
  countries: zod.ZodDefault<zod.ZodArray<zod.ZodString>>;
};
type Orders = zod.output<zod.ZodObject<typeof fields>>;
type Hook = ReturnType<typeof useOrders>;
declare const useOrders: typeof hook.useCookieState<typeof orderList>;

declare global {
  type LoaderFunctionArgs = Args;
  const Link: typeof RouterLink;
  const z: typeof zod;
  const defineState: typeof server.defineState;
  const useCookieState: typeof hook.useCookieState;
  const StateInputs: typeof hook.StateInputs;

  const schema: zod.ZodObject<typeof fields>;
  const orderList: server.StateDefinition<Orders, "orders">;
  const period: server.StateDefinition<{ days: number }, "period">;
  const link: Hook["link"];
  const set: Hook["set"];
  const bind: Hook["bind"];
  const field: Hook["field"];

  const args: Args;
  const request: Request;
  function findOrders(...filters: object[]): string[];
  function tenantOf(context: Args["context"]): string;
}
