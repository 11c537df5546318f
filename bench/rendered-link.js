import { createRemixStub } from "@remix-run/testing";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { useCookieState } from "remix-cookie-state/remix";

/** The `link` that a component gets from the hook, on the page of this state. */
export async function renderedLink(definition, state) {
  const address = definition.toQueryString("/issues", state);
  const { loaderData } = await definition.load(new Request(`https://app.test${address}`));
  let link;
  function Component() {
    ({ link } = useCookieState());
    return null;
  }
  const Stub = createRemixStub([{ id: "issues", path: "/issues", Component }]);
  const hydrationData = { loaderData: { issues: loaderData } };
  renderToString(createElement(Stub, { initialEntries: [address], hydrationData }));
  return link;
}
