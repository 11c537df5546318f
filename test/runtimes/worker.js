import { defineState } from "remix-cookie-state";
import { defineCookie, defineSession } from "remix-cookie-state/cookies";
import { z } from "zod";

// One handler for every runtime: the merge, both kinds of sealing, and a session.

const secrets = ["a secret for the runtimes, of 32 characters"];
const list = defineState(
  "list",
  z.object({ q: z.string().default(""), id: z.bigint().default(0n) }),
  { cookie: { secrets } },
);
const note = defineCookie("note");
const visits = defineSession("visits", {
  secrets,
  schema: z.object({ count: z.int().default(0) }),
});

export default {
  fetch: visits.wrap(async (request, session) => {
    if (request.headers.has("upgrade")) {
      session.data.count++;
      const [webSocket, own] = Object.values(new globalThis.WebSocketPair());
      own.accept();
      return new Response(null, { status: 101, webSocket });
    }
    if (request.url.endsWith("/compressed")) {
      session.data.count++;
      const body = new Blob(["tea"]).stream().pipeThrough(new CompressionStream("gzip"));
      return new Response(body, { encodeBody: "manual", headers: { "Content-Encoding": "gzip" } });
    }
    const view = await list.load(request, { scope: "東京" });
    const headers = new Headers();
    await note.set(headers, view.state.q);
    const body = {
      link: list.toQueryString("", view.state),
      count: ++session.data.count,
      note: await note.get(request),
    };
    return view.json(body, { headers });
  }),
};
