// A shared machine's speed drifts within a second. In short rounds all tasks meet the same drift.
const ROUNDS = 101;
const ROUND_MS = 25;
const WARM_UP_ROUNDS = 8;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Microseconds for each call of each task: the median of rounds in which the tasks take turns. */
export async function measure(tasks, { rounds = ROUNDS, roundMs = ROUND_MS } = {}) {
  const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  let index = 0;
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const start = performance.now();
      let calls = 0;
      while (performance.now() - start < roundMs) {
        for (let batch = 0; batch < 20; batch++, calls++) {
          const result = task(index++);
          if (result instanceof Promise) await result;
        }
      }
      if (round >= 0) times[name].push(((performance.now() - start) * 1000) / calls);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

/** Prints a Markdown table. */
export function table(title, head, rows) {
  const cell = (value) =>
    typeof value === "number"
      ? value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 })
      : value;
  const line = (cells) => `| ${cells.map(cell).join(" | ")} |`;
  console.log(
    [`\n## ${title}\n`, line(head), line(head.map(() => "---")), ...rows.map(line)].join("\n"),
  );
}
