import { existsSync, readdirSync } from "node:fs";
import { aptInstall, findOnPath } from "./browser.js";
import { buildFixtures, pack } from "./fixtures.js";
import { install, run } from "./run.js";

const findDriver = () => process.env.WEBKIT_DRIVER_PATH || findOnPath(["WebKitWebDriver"]);

function findBrowser() {
  const libraries = existsSync("/usr/lib") ? readdirSync("/usr/lib") : [];
  const places = libraries.flatMap((folder) =>
    ["4.1", "4.0"].map((version) => `/usr/lib/${folder}/webkit2gtk-${version}/MiniBrowser`),
  );
  return process.env.WEBKIT_PATH || places.find(existsSync);
}

const isReady = () => findDriver() && findBrowser() && findOnPath(["xvfb-run"]);

if (!isReady()) aptInstall("webkit2gtk-driver xvfb xauth");
if (!isReady()) {
  throw new Error(
    "Install WebKitGTK's driver and Xvfb (on Debian: webkit2gtk-driver xvfb xauth), or set WEBKIT_DRIVER_PATH and WEBKIT_PATH.",
  );
}
install();
pack();
buildFixtures();
run("xvfb-run -a node --test --test-reporter=spec e2e/webkit/flows.js", {
  minutes: 20,
  env: { WEBKIT_DRIVER_PATH: findDriver(), WEBKIT_PATH: findBrowser() },
});
