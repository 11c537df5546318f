import { frameworks } from "../e2e/frameworks.js";
import { aptInstall, findOnPath } from "./browser.js";
import { buildFixtures, pack } from "./fixtures.js";
import { install, run } from "./run.js";

if (!findOnPath(["nginx"])) aptInstall("nginx-light");
if (!findOnPath(["nginx"])) throw new Error("Install nginx and put it on PATH.");
install();
pack();
buildFixtures(frameworks.filter(({ adapter }) => adapter === "remix"));
run("node --test --test-reporter=spec e2e/nginx.js");
