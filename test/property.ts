import fc from "fast-check";

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);

/** Checks a property with a fixed seed. `npm run fuzz` gives it new ones, for its `share` of a time. */
export async function checkProperty(property, numRuns, share = 1) {
  const fuzzing = { numRuns: Infinity, interruptAfterTimeLimit: seconds * share * 1000 };
  await fc.assert(property, seconds ? fuzzing : { numRuns, seed: 17 });
}
