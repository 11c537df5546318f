import { join } from "node:path";
import { buildPackage, install, root, run } from "./run.js";

const cwd = join(root, "example-app");
install();
buildPackage();
run("npm run --silent build -- --logLevel warn", { cwd });
// remix-serve prints the address. It takes PORT, else 3000 or the next free one.
run("npm run --silent start", { cwd, minutes: 0 });
