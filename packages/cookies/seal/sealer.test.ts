import { createDecipheriv, createHmac, hkdfSync } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { afterEach, describe, expect, test, vi } from "vitest";
import { NEW_SECRET, SECRET } from "../../../test/browser.js";
import { platform as nodePlatform } from "../platform/platform-node.js";
import { platform as webPlatform } from "../platform/platform-web.js";
import { CookieError, createSealer, generateSecret } from "../public.js";
import { sealedEnvelope } from "./sealed.js";

afterEach(() => vi.useRealTimers());

const codeOf = (promise) =>
  promise.then(
    () => "opened",
    (error) => (error instanceof CookieError ? error.code : error),
  );

describe.for([false, true])("with encrypt: %s", (encrypt) => {
  const sealerWith = (options) => createSealer({ secrets: [SECRET], encrypt, ...options });
  const sealer = sealerWith();

  test.for([[{ city: "東京" }], [""], [0], [null], [[false]], ["\ud83c"]])(
    "%j comes back",
    async ([value]) => {
      const text = await sealer.seal("c", value);
      expect(text).toMatch(/^[\w.-]+$/);
      expect(await sealer.open("c", text)).toEqual(value);
    },
  );

  test.for(["a", "ab", "abc"])(
    "every changed character, cut and addition is refused (%s)",
    async (value) => {
      const decode = vi.fn(JSON.parse);
      const watched = sealerWith({ maxAge: 60, codec: { encode: JSON.stringify, decode } });
      const text = await watched.seal("c", value);
      const alphabet = [
        ..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.+/= %é\n",
      ];
      const variants = new Set(alphabet.flatMap((added) => [text + added, added + text]));
      for (let at = 0; at < text.length; at++) {
        const [head, tail] = [text.slice(0, at), text.slice(at + 1)];
        for (const variant of [head, tail, head + tail, `${head}0${text.slice(at)}`])
          variants.add(variant);
        for (const letter of alphabet) variants.add(head + letter + tail);
      }
      variants.delete(text);
      const codes = await Promise.all(
        [...variants].map((variant) => codeOf(watched.open("c", variant))),
      );
      expect(new Set(codes)).toEqual(new Set(["malformed", "forged"]));
      expect(decode).not.toHaveBeenCalled();
    },
  );

  test("a text opens only under its name, its secret and its mode", async () => {
    const text = await sealer.seal("c", 1);
    const other = sealerWith({ encrypt: !encrypt });
    expect(await codeOf(sealer.open("d", text))).toBe("forged");
    expect(await codeOf(sealerWith({ secrets: [NEW_SECRET] }).open("c", text))).toBe("forged");
    expect(await codeOf(other.open("c", text))).toBe("malformed");
    expect(await codeOf(other.open("c", (encrypt ? "s" : "e") + text.slice(1)))).toBe("malformed");
    expect(await codeOf(sealer.open("c", undefined))).toBe("missing");
  });

  test("the first secret writes and all read", async () => {
    const rotated = sealerWith({ secrets: [NEW_SECRET, SECRET] });
    expect(await rotated.open("c", await sealer.seal("c", 1))).toBe(1);
    expect(await sealerWith({ secrets: [NEW_SECRET] }).open("c", await rotated.seal("c", 2))).toBe(
      2,
    );
  });

  test.for([
    [{ maxAge: 100 }, { maxAge: 100 }, 100, "opened"],
    [{ maxAge: 100 }, { maxAge: 100 }, 101, "expired"],
    [{ maxAge: 100 }, {}, 101, "expired"],
    [{}, { maxAge: 100 }, 101, "expired"],
    [{}, {}, 1e9, "opened"],
    [{}, {}, -60, "opened"],
    [{}, {}, -61, "too-new"],
    [{}, { minAge: 10 }, 9, "too-new"],
    [{}, { minAge: 10 }, 10, "opened"],
  ])(
    "written with %o, read with %o, %i seconds later: %s",
    async ([writer, reader, seconds, code]) => {
      vi.setSystemTime(2e12);
      const text = await sealerWith(writer).seal("c", 1);
      vi.setSystemTime(2e12 + seconds * 1000);
      expect(await codeOf(sealerWith(reader).open("c", text))).toBe(code);
    },
  );

  test("the length is checked on both sides", async () => {
    expect(await codeOf(sealer.seal("c", "a".repeat(4000)))).toBe("too-big");
    expect(await codeOf(sealer.open("c", "!".repeat(4097)))).toBe("too-big");
    const roomy = sealerWith({ maxLength: 9000 });
    expect(await roomy.open("c", await roomy.seal("c", "a".repeat(4000)))).toHaveLength(4000);
  });

  test("a codec keeps Dates and Maps", async () => {
    const rich = sealerWith({ codec: { encode: serialize, decode: deserialize } });
    const value = new Map([["at", new Date(5)]]);
    expect(await rich.open("c", await rich.seal("c", value))).toEqual(value);
  });

  test.for([[[]], [[0, 255, 0xc3, 0x28]]])("a codec keeps the raw bytes %j", async ([bytes]) => {
    const raw = sealerWith({ codec: { encode: (data) => data, decode: (data) => data } });
    const opened = await raw.open("c", await raw.seal("c", new Uint8Array(bytes)));
    expect(opened).toStrictEqual(new Uint8Array(bytes));
    expect(opened.buffer.byteLength).toBe(bytes.length);
  });

  test("a codec's failures are CookieErrors", async () => {
    const text = await sealerWith({ codec: { encode: String, decode: String } }).seal("c", "{");
    expect(await codeOf(sealer.open("c", text))).toBe("malformed");
    expect(await codeOf(sealer.seal("c", 1n))).toBe("invalid");
    expect(await codeOf(sealer.seal("c", undefined))).toBe("invalid");
  });

  test("node:crypto and WebCrypto open each other's output", async () => {
    const [node, web] = [nodePlatform, webPlatform].map((runtime) =>
      sealedEnvelope({ secrets: [`${SECRET}é`], encrypt }, runtime),
    );
    for (const data of ["", "\uFEFF東京", "a".repeat(2000)]) {
      expect((await web.open("é", await node.seal("é", data))).data).toBe(data);
      expect((await node.open("é", await web.seal("é", data))).data).toBe(data);
    }
  });
});

test("the layout in docs/contributors/sealed-format.md is enough to write a reader", async () => {
  const keyFor = (purpose) =>
    Buffer.from(hkdfSync("sha256", SECRET, "", `remix-cookie-state 1 ${purpose}`, 32));
  const partsOf = async (encrypt) => {
    const parts = (
      await createSealer({ secrets: [SECRET], encrypt, maxAge: 9 }).seal("name", [1])
    ).split(".");
    return [`${parts.slice(0, 3).join(".")}.name`, ...parts.slice(3)];
  };

  const [signedContext, payload, tag] = await partsOf(false);
  expect(
    createHmac("sha256", keyFor("sign")).update(`${payload}.${signedContext}`).digest("base64url"),
  ).toBe(tag);
  expect(Buffer.from(payload, "base64url").toString()).toBe("[1]");

  const [context, body] = await partsOf(true);
  const box = Buffer.from(body, "base64url");
  const decipher = createDecipheriv("aes-256-gcm", keyFor("encrypt"), box.subarray(0, 12));
  decipher.setAAD(Buffer.from(context)).setAuthTag(box.subarray(-16));
  expect(`${decipher.update(box.subarray(12, -16))}${decipher.final()}`).toBe("[1]");
});

test("each encryption has a nonce of its own", async () => {
  const sealer = createSealer({ secrets: [SECRET], encrypt: true });
  const texts = await Promise.all(Array.from({ length: 2000 }, () => sealer.seal("c", 1)));
  expect(new Set(texts.map((text) => text.split(".")[3].slice(0, 16))).size).toBe(2000);
});

test.for([
  [undefined, "no-secret"],
  [[], "no-secret"],
  [[undefined], "no-secret"],
  [SECRET, "no-secret"],
  [[SECRET, "hunter2".padEnd(31, "!")], "weak-secret"],
])("the secrets %j are refused as %s, and not repeated", ([secrets, code]) => {
  expect(() => createSealer({ secrets })).toThrow(
    expect.objectContaining({ code, message: expect.not.stringMatching(/hunter2|for tests/) }),
  );
});

test("generateSecret makes a new one each time", () => {
  expect(generateSecret()).toMatch(/^[\w-]{43}$/);
  expect(generateSecret()).not.toBe(generateSecret());
});
