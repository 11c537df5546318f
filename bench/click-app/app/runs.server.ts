/** How often the pages' loaders have run. */
export const loaders = { runs: 0 };

export function countRun(): null {
  loaders.runs++;
  return null;
}
