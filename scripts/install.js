import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { root } from "./run.js";
import { tryInstall } from "./try-install.js";

// npm builds a git dependency with all its development tools, so this is slower than the tarball.
assert.equal(tryInstall(`git+${pathToFileURL(root.slice(0, -1))}`), "/cities?page=3&q=oslo");
console.log("The last commit installs from a git URL.");
