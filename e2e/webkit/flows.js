import { after } from "node:test";
import { runMainFlows } from "../run-main-flows.js";
import { freePort, serve } from "../serve.js";

// Playwright drives only its own build of WebKit. This drives WebKitGTK, through plain WebDriver.
const port = await freePort();
const driver = await serve(process.env.WEBKIT_DRIVER_PATH, [`--port=${port}`], { port });
after(() => driver.stop());

async function send(method, path, body) {
  const response = await fetch(driver.origin + path, {
    method,
    body: body && JSON.stringify(body),
  });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
  return value;
}

/** WebDriver has no console, so a page collects its own errors from when it has loaded. */
function collectErrors() {
  window.errors = [];
  addEventListener("error", (event) => window.errors.push(event.message));
  addEventListener("unhandledrejection", (event) => window.errors.push(`${event.reason}`));
}

runMainFlows(async (work) => {
  const options = { binary: process.env.WEBKIT_PATH, args: ["--automation"] };
  const { sessionId } = await send("POST", "/session", {
    capabilities: { alwaysMatch: { "webkitgtk:browserOptions": options } },
  });
  const session = `/session/${sessionId}`;
  const errors = [];

  function tabOf(handle) {
    async function command(path, body) {
      await send("POST", `${session}/window`, { handle });
      return send("POST", session + path, body);
    }
    const run = (fn, argument = null) =>
      command("/execute/sync", { script: `return (${fn})(arguments[0])`, args: [argument] });
    const takeErrors = async () => errors.push(...(await run(() => window.errors ?? [])));
    return {
      run,
      takeErrors,
      async open(url) {
        await takeErrors();
        await command("/url", { url });
        await run(collectErrors);
      },
      async type(label, text) {
        const found = await command("/element", {
          using: "css selector",
          value: `[aria-label="${label}"]`,
        });
        await command(`/element/${Object.values(found)[0]}/value`, { text });
      },
      newTab: async () => tabOf((await command("/window/new", { type: "tab" })).handle),
    };
  }

  try {
    const tab = tabOf(await send("GET", `${session}/window`));
    await work(tab);
    await tab.takeErrors();
    return errors;
  } finally {
    await send("DELETE", session);
  }
});
