import { createVisitor } from "remix-cookie-state/testing";
import { expect, test } from "vitest";
import { auth } from "../state/sessions.server";
import * as cities from "./cities";
import * as countries from "./countries";

test("the cities follow a hemisphere that was chosen elsewhere, from their first page", async () => {
  const visitor = createVisitor();
  await visitor.visit(cities.loader, "/cities?capitals=true&page=2");
  await visitor.visit(countries.loader, "/countries?hemisphere=south");
  const { found } = (await visitor.visit(cities.loader, "/cities")).data;
  expect([found.page, found.rows[0].name]).toEqual([1, "Buenos Aires"]);
});

test("a user's saved view has the hemisphere, and neither the page nor the columns", async () => {
  const visitor = createVisitor();
  await visitor.setSession(auth, { user: "demo" });
  const form = { user: "demo", name: "Mine" };
  await visitor.visit(cities.action, "/cities?hemisphere=north&q=a&page=2&hidden=country", {
    form,
  });
  const { views } = (await visitor.visit(cities.loader, "/cities")).data;
  expect(views.views.filter(({ isSaved }) => isSaved)).toMatchObject([
    { name: "Mine", link: "/cities?hemisphere=north&q=a" },
  ]);
});

test.for(["bosnia and", "turkey", "usa"])("a search for %j finds one country", async (q) => {
  const { data } = await createVisitor().visit(countries.loader, `/countries?q=${q}`);
  expect(data.found.total).toBe(1);
});
