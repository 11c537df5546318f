import { cpus } from "node:os";
import { join } from "node:path";
import { ensureChromium } from "./browser.js";
import { buildPackage, install, root, run } from "./run.js";

install();
install(join(root, "bench"));
buildPackage();
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
process.env.NODE_ENV = "production";
run("node bench/peers.js");
run("node bench/session.js");
run("node bench/browser-size.js");
run("node bench/growth.js");
run("node --expose-gc --max-old-space-size=128 bench/scale.js");
run("node bench/route.js");
await ensureChromium();
run("node bench/table.js");
run("node bench/click.js");
