import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { request, SECRET, setCookies } from "../../../test/browser.js";
import { defineCookie } from "../public.js";
import { dataOf, define, linesAfter, namesOf, signIn, toHeader } from "../testing/sessions.js";

const auth = define();

describe("the parts of a large session", () => {
  const large = define({ chunks: 3 });
  const fill =
    (letters, letter = "t") =>
    (session) =>
      void Object.assign(session.data, { token: letter.repeat(letters) });

  test("are each within a browser's limit, and one is enough up to that", async () => {
    const longest = [];
    for (let letters = 2940; letters < 3010; letters++) {
      const lines = await linesAfter(large, fill(letters));
      longest[lines.length] = Math.max(
        longest[lines.length] ?? 0,
        ...lines.map((line) => line.length),
      );
    }
    expect(longest[1]).toBeGreaterThanOrEqual(4095);
    expect(Math.max(longest[1], longest[2])).toBeLessThanOrEqual(4096);
  });

  test("are deleted when they are not needed, and no cookie with a name like theirs is", async () => {
    const alike = "auth~1x=1; auth~01=1; auth~x1=1; cart~1=1";
    const cookie = `${toHeader(await linesAfter(large, fill(7000)))}; auth~12=1; ${alike}`;
    expect(namesOf(await linesAfter(large, fill(4000), cookie))).toEqual([
      "auth",
      "auth~1",
      "-auth~2",
      "-auth~12",
    ]);
  });

  test("are deleted also if only an earlier answer to the same request had them", async () => {
    const session = await large.load(request());
    fill(4000)(session);
    await session.headers();
    session.data = {};
    expect(namesOf(setCookies(await session.headers()))).toEqual(["-auth", "-auth~1"]);
  });

  test("are found among those of another session of the same name, of which the newer wins", async () => {
    const [older, newer] = [
      await linesAfter(large, fill(7000, "a")),
      await linesAfter(large, fill(4000, "b")),
    ];
    const small = await linesAfter(large, fill(1, "c"));
    const letterOf = async (...lines) => (await dataOf(large, toHeader(lines.flat()))).token?.[0];
    expect(await letterOf(older, newer)).toBe("b");
    expect(await letterOf(older, newer[0])).toBe("a");
    expect(await letterOf(small, newer)).toBe("b");
    expect(await letterOf(small, newer[0])).toBe("c");
  });

  test("are found behind a flood of cookies of their names", async () => {
    const flood = Array.from(
      { length: 40 },
      (_, index) => `auth=c2.x${index}; auth~1=y${index}`,
    ).join("; ");
    expect(
      (await dataOf(large, `${flood}; ${toHeader(await linesAfter(large, fill(4000)))}`)).token,
    ).toHaveLength(4000);
  });

  test("open only under a definition that allows as many", async () => {
    const cookie = toHeader(await linesAfter(large, fill(7000)));
    expect(await dataOf(define({ maxLength: 20_000 }), cookie)).toEqual({});
  });

  test("may be more than nine", async () => {
    const huge = define({ chunks: 12 });
    const cookie = toHeader(await linesAfter(huge, fill(33_000)));
    expect((await dataOf(huge, cookie)).token).toHaveLength(33_000);
  });

  test("are refused with the remedy if they do not fit", async () => {
    await expect(linesAfter(auth, fill(3020))).rejects.toThrow(/raise `chunks`/);
    await expect(linesAfter(define({ chunks: 2 }), fill(6050))).rejects.toThrow(/raise `chunks`/);
  });
});

describe("a message", () => {
  const leave = (value) => linesAfter(auth, (session) => session.flash("a", value));
  const take = (session) => session.take("a");

  test("that is not there costs no line, and one that cannot be read is deleted", async () => {
    expect(await linesAfter(auth, take)).toEqual([]);
    expect(namesOf(await linesAfter(auth, take, "auth~flash.YQ=broken"))).toEqual([
      "-auth~flash.YQ",
    ]);
  });

  test("is the same throughout a request", async () => {
    const session = await auth.load(request("/", toHeader(await leave("old"))));
    session.flash("b", "other");
    session.flash("a", "new");
    expect([take(session), take(session)]).toEqual(["new", "new"]);
    expect(namesOf(setCookies(await session.headers()))).toEqual([
      "auth~flash.Yg",
      "-auth~flash.YQ",
    ]);
  });

  test("from before a sign-out is neither given nor deleted, since a newer one may be on its way", async () => {
    const cookie = `${toHeader(await leave("old"))}; auth~out.5=1`;
    expect(
      await linesAfter(auth, (session) => expect(take(session)).toBeUndefined(), cookie),
    ).toEqual([]);
  });

  test("under its second name is deleted there", async () => {
    const moved = toHeader(await leave("old")).replace("=", "~=");
    expect(namesOf(await linesAfter(auth, take, moved))).toEqual([
      "-auth~flash.YQ",
      "-auth~flash.YQ~",
    ]);
  });

  test("goes with a sign-out, whether it was sent or has just been left", async () => {
    const lines = await linesAfter(
      auth,
      (session) => session.flash("b", 1) ?? session.destroy(),
      toHeader(await leave("old")),
    );
    expect(namesOf(lines).slice(0, -1).sort()).toEqual([
      "-auth",
      "-auth~flash.YQ",
      "-auth~flash.Yg",
    ]);
  });

  test("is encrypted", async () => {
    expect(toHeader(await leave("old"))).toMatch(/=e1t\./);
  });
});

test("a request deletes four old markers at most", async () => {
  const markers = [1, 2, 3, 4, 5, 6, 7].map((number) => `auth~out.${number}=1`).join("; ");
  expect(namesOf(await linesAfter(auth, undefined, markers))).toEqual([
    "auth~out.7",
    ...[6, 5, 4, 3].map((number) => `-auth~out.${number}`),
  ]);
  expect(namesOf(await linesAfter(auth, signIn, "auth~out.7=1"))).toEqual(["auth"]);
});

test("a change that is taken back after its line was handed out gets a line too", async () => {
  const session = await auth.load(request("/", toHeader(await linesAfter(auth, signIn))));
  session.data.user = "ben";
  const first = await session.headers();
  session.data.user = "ada";
  const lines = setCookies(await session.headers(first));
  expect([lines.length, await dataOf(auth, toHeader(lines))]).toEqual([1, { user: "ada" }]);
});

test("an unchanged session is not sealed twice", async () => {
  const session = await auth.load(request());
  signIn(session);
  expect(setCookies(await session.headers({ status: 200 }))).toEqual(
    setCookies(await session.headers()),
  );
});

test("an authentic cookie that holds no object is no session", async () => {
  for (const value of ["text", null]) {
    const line = await defineCookie("auth", { secrets: [SECRET], encrypt: true }).serialize(value);
    expect(await dataOf(auth, toHeader([line]))).toEqual({});
  }
});

describe("a schema's default", () => {
  test("that is constant needs no cookie, and no new one when it is added", async () => {
    const grown = define({
      schema: z.object({ user: z.string().optional(), role: z.string().default("guest") }),
    });
    expect(await linesAfter(grown)).toEqual([]);
    expect(await linesAfter(grown, undefined, toHeader(await linesAfter(auth, signIn)))).toEqual(
      [],
    );
  });

  test("that changes is saved when it is added, also beside a required member", async () => {
    const grown = define({
      schema: z.object({ user: z.string(), id: z.string().default(() => crypto.randomUUID()) }),
    });
    expect(await linesAfter(grown)).toEqual([]);
    expect(
      namesOf(await linesAfter(grown, undefined, toHeader(await linesAfter(auth, signIn)))),
    ).toEqual(["auth"]);
  });

  test("that changes is not carried over a sign-out", async () => {
    const withId = define({
      schema: z.object({ id: z.string().default(() => crypto.randomUUID()) }),
    });
    const session = await withId.load(request());
    const { id } = session.data;
    session.destroy();
    expect([session.data.id === id, namesOf(setCookies(await session.headers()))[0]]).toEqual([
      false,
      "-auth",
    ]);
  });

  test("is all that is left of a cookie which a check on the whole object refuses, and that is logged", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const strict = define({
      schema: z.object({ user: z.string().optional() }).refine(({ user }) => !user),
    });
    expect(await dataOf(strict, toHeader(await linesAfter(auth, signIn)))).toEqual({});
    expect(warn.mock.calls).toEqual([[expect.stringContaining("fits its schema, which")]]);
    warn.mockRestore();
  });
});
