import { parse, serialize } from "cookie";
import fc from "fast-check";
import { expect, test } from "vitest";
import { request } from "../../../test/browser.js";
import { checkProperty } from "../../../test/property.js";
import { defineCookie } from "../public.js";
import { writeAttributes } from "./header.js";
import { readJar } from "./jar.js";

// The package `cookie` reads and writes the headers. These hold what the library does around it.

/** Any byte that a header can hold, and more often those that parsers differ on. */
const byte = fc.oneof(
  fc
    .integer({ min: 1, max: 255 })
    .map(String.fromCharCode)
    .filter((one) => !"\r\n".includes(one)),
  fc.constantFrom(...' \t;=ab"%\u00a0\u0085\v\f'),
);
const bytes = (maxLength) => fc.string({ unit: byte, maxLength });

test("a header is read pair by pair as it is read whole", { timeout: 0 }, () =>
  checkProperty(
    fc.property(bytes(30), (header) => {
      // We keep every text of a name, where `cookie` keeps the first. Decoding comes later.
      const first = [...readJar(header)].map(([name, texts]) => [name, texts[0]]);
      const whole = Object.entries(parse(header, { decode: String }));
      // A cookie without a name is none of the library's, and a lone "=" is too short for `parse`.
      const named = (pairs) => Object.fromEntries(pairs.filter(([name]) => name));
      expect(named(first)).toEqual(named(whole));
    }),
    5000,
  ),
);

test("a name after U+00A0 is another name", () => {
  const cookie = defineCookie("__Host-id");
  expect(cookie.raw(request("/", "a=1; \u00a0__Host-id=forged"))).toBeNull();
  expect(cookie.raw(request("/", "a=1; \t__Host-id = own\u00a0 "))).toBe("own\u00a0");
});

const label = fc.stringMatching(/^[a-z\d-]{1,3}$/);
const attributes = fc.record(
  {
    maxAge: fc.oneof(fc.integer(), fc.double()),
    domain: fc.oneof(
      bytes(3),
      fc.array(label, { maxLength: 3 }).map((labels) => labels.join(".")),
    ),
    path: fc.oneof(
      bytes(2),
      bytes(3).map((rest) => `/${rest}`),
    ),
    expires: fc.date(),
    httpOnly: fc.boolean(),
    secure: fc.boolean(),
    partitioned: fc.boolean(),
    priority: fc.constantFrom("low", "High", "urgent"),
    sameSite: fc.constantFrom(true, false, "lax", "Strict", "none", "never"),
  },
  { requiredKeys: [] },
);

/** What `cookie` writes, and we refuse. */
function isRefusedByUsAlone(name, { path, secure, partitioned, sameSite }) {
  // A name is a token of RFC 6265, where `cookie` also lets separators such as "," and "(" through.
  if (/[()<>@,:\\"/[\]?{}]/.test(name)) return true;
  // A browser puts the request's folder in place of such a path.
  if (path !== undefined && !path.startsWith("/")) return true;
  // A browser drops these.
  return !secure && (!!partitioned || sameSite === "none");
}

function orRefusal(write) {
  try {
    return write();
  } catch {
    return "refused";
  }
}

test(
  "a line is refused where a browser would drop it, and is otherwise left as it is",
  { timeout: 0 },
  () =>
    checkProperty(
      fc.property(fc.oneof(fc.constant("id"), bytes(2)), attributes, (name, given) => {
        // Ours has a default, which differs between browsers when it is left out.
        const { sameSite = given.partitioned ? "none" : "lax" } = given;
        const theirs = orRefusal(() => serialize(name, "text", { ...given, sameSite }));
        expect(orRefusal(() => `${name}=text${writeAttributes(name, given)}`)).toBe(
          isRefusedByUsAlone(name, given) ? "refused" : theirs,
        );
      }),
      5000,
    ),
);
