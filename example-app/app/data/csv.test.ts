import { expect, test } from "vitest";
import { toCsv } from "./csv";

test.for([
  ["=1+1", "'=1+1"],
  ["+cmd", "'+cmd"],
  ["-2+3", "'-2+3"],
  ["@SUM(A1)", "'@SUM(A1)"],
  [-5.5, "-5.5"],
  ["+7", "+7"],
  ['a,"b"', '"a,""b"""'],
])("the cell %j is written %s", ([value, cell]) => {
  expect(toCsv([[value]])).toBe(`\uFEFF${cell}\r\n`);
});
