import { install, run } from "./run.js";

// npm run fuzz -- <minutes>
const minutes = Number(process.argv[2] ?? 10);
const PROPERTIES = 10;
install();
run("npx vitest run --project node properties", {
  minutes: minutes + 5,
  env: { FUZZ_SECONDS: `${(minutes * 60) / PROPERTIES}` },
});
