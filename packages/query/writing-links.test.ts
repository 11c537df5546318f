import { expect, test } from "vitest";
import { byId, createViewLink, fieldsOf, packField, statesIn, writeLink } from "./index.js";
import { field, page, part, q, theme } from "./testing/fields.js";

const fields = [q, page, theme];
const chosen = { q: "q=tea", theme: "theme=dark" };

test.for([
  ["a full link has every shared field", chosen, {}, "/a?page=1&q=tea"],
  ["a short link has those that are chosen", chosen, { short: true }, "/a?q=tea"],
  ["the default view keeps one parameter", {}, { short: true }, "/a?q="],
  [
    "that may be an anchor",
    {},
    { short: true, anchor: { param: "page", text: "page=1" } },
    "/a?page=1",
  ],
  ["a state without a memory needs none", {}, { short: true, remembersNothing: true }, "/a"],
  ["a final dot is encoded", { q: "q=etc." }, { short: true }, "/a?q=etc%2E"],
])("%s", ([, serialized, form, link]) => {
  expect(writeLink("/a", [part(fields, serialized, form)])).toBe(link);
});

test("the base keeps its hash and its other parameters, and loses every spelling of the state's", () => {
  const base = "/a?z=1&Q=old&amp;page=7&theme=red&z=0#top";
  expect(writeLink(base, [part(fields, chosen, { short: true })])).toBe("/a?q=tea&z=1&z=0#top");
});

test.for(["//other.test", "/\\other.test", "/\t/other.test"])(
  "a link from the path %j stays on this host",
  (path) => {
    expect(new URL(writeLink(path, [part(fields)]), "https://app.test").host).toBe("app.test");
  },
);

test("a change resets what depends on it, through a chain and into a child", () => {
  const city = field("city", { resetOnParent: ["region"] });
  const states = statesIn({
    "cookieState:parent": { fields: [packField(field("region"))], texts: ["region=south"] },
    "cookieState:child": {
      fields: [city, { ...page, resetOn: ["city"] }, theme].map(packField),
      texts: ["city=Turku", "page=3", "theme=dark"],
      parent: "parent",
    },
  });
  const view = byId(fieldsOf(states), (own) => own.loaded);
  const [parent, child] = states.map((state) =>
    createViewLink({ states, view, location: { pathname: "/", search: "" } }, state),
  );
  expect(parent({ region: "south" })).toBe("?city=Turku&page=3&region=south");
  expect(parent({ region: "north" })).toBe("?city=&page=1&region=north");
  expect(child({ theme: "dark" })).toBe("?city=Turku&page=3&region=south&theme=dark");
});
