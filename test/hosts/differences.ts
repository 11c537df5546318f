// Where today's code may answer otherwise than the last release. `explained` is a phrase of
// CHANGELOG.md. `excuse` gets both answers, and makes them equal in that one respect.

const CACHING = ["cache-control", "cdn-cache-control", "cache-tag", "vary"];
const WRITES = ["write", "keep", "flash"];
const FOR_THE_HOOK = [
  "at",
  "inbox",
  "cookie",
  "checksum",
  "unstored",
  "pin",
  "guess",
  "pinGuess",
  "owner",
];

function allow({ before, now }, ...members) {
  for (const member of members) now[member] = before[member];
}

function allowHeaders({ before, now }, names) {
  for (const name of names) {
    delete before.headers[name];
    delete now.headers[name];
  }
}

/** The frameworks ask the router to revalidate after a redirect that sets a cookie. */
function allowCookies(seen, member) {
  allow(seen, member);
  allowHeaders(seen, ["x-remix-revalidate"]);
  for (const side of [seen.before, seen.now])
    side.body = /"redirect",.*?"status",\d+/.exec(side.body)?.[0] ?? side.body;
}

/** The data in a body of JSON, or of the frameworks' stream, which is a list of parts that refer to each other. */
function dataIn(body) {
  const parts = JSON.parse(body.split("\n")[0]);
  function read(index) {
    const part = parts[index] ?? index;
    // A list that begins with a text is a value of some class, such as a date.
    if (Array.isArray(part)) return typeof part[0] === "string" ? part[0] : part.map(read);
    if (typeof part !== "object") return part;
    return Object.fromEntries(
      Object.entries(part).map(([key, at]) => [read(+key.slice(1)), read(at)]),
    );
  }
  return body.startsWith('[{"_') ? read(0) : parts;
}

const isUnshared = ({ headers }) => /private|no-store/.test(headers["cache-control"]);
const isRedirect = ({ status, headers }) =>
  status === 302 || status === 202 || "x-remix-redirect" in headers;
const runsOfPage = ({ runs }) => runs.filter((key) => key === "page").length;
const hasAllLinesOf = (more, fewer) => fewer.lines.every((line) => more.lines.includes(line));

/** The handlers that have run and have a session, with what they do to it. */
function worksOf({ app }, { runs }) {
  const handlers = { root: app.root.loader, page: app.page.loader, action: app.page.action };
  return Object.fromEntries(
    runs.map((key) => [key, handlers[key].wraps.includes("auth") ? handlers[key].work : undefined]),
  );
}

export const DIFFERENCES = [
  {
    explained: "A sign-out now forgets the views",
    excuse(seen, facts) {
      if (!Object.values(worksOf(facts, seen.now)).includes("destroy")) return;
      // The loaders of the same request see that, and may end in another way.
      if (`${seen.now.runs}` !== `${seen.before.runs}` || seen.now.status !== seen.before.status)
        seen.now = seen.before;
      else allow(seen, "memory", "body", "headers");
    },
  },
  {
    explained: "reading `view.state` throws a 400",
    excuse(seen, { app, visit }) {
      const isPost = visit.way === "form" || visit.way === "fetcher";
      const isRefused = seen.now.body.includes("Parameter ") && visit.query === "bad";
      if (isPost && isRefused && app.page.action.wraps.includes("list")) seen.now = seen.before;
    },
  },
  {
    explained: "A write in a request from another site throws",
    excuse(seen, facts) {
      const isPost = facts.visit.way === "form" || facts.visit.way === "fetcher";
      if (facts.visit.sender !== "another site" || !isPost || facts.sent.has("auth")) return;
      const writes = Object.values(worksOf(facts, seen.now)).some((work) => WRITES.includes(work));
      if (writes) seen.now = seen.before;
    },
  },
  {
    explained: "A loader's second run knows nothing of sessions",
    excuse(seen, facts) {
      if (runsOfPage(seen.now) < 2) return;
      const { page } = worksOf(facts, seen.now);
      if (runsOfPage(seen.before) < 2 || page === "write") seen.now = seen.before;
      else if (page) allow(seen, "session");
    },
  },
  {
    explained: "Only an action's error undoes anything",
    excuse(seen, facts) {
      const { page, action } = worksOf(facts, seen.now);
      const { app } = facts;
      if (page && app.page.loader.ending === "error") allow(seen, "session");
      if (action && app.page.action.ending === "error") allow(seen, "session", "body");
    },
  },
  {
    explained: "`take` gives the same message throughout a request",
    excuse(seen, facts) {
      const works = Object.values(worksOf(facts, seen.now));
      const takers = works.filter((work) => work === "take").length;
      if (takers > 1) allow(seen, "body");
      if (takers > 1 && works.includes("flash")) allow(seen, "session");
    },
  },
  {
    explained: "A loader's redirect uses up no message",
    excuse(seen, facts) {
      const hasMessage = [...facts.sent.keys()].some((name) => name.includes("~flash"));
      const { action } = worksOf(facts, seen.now);
      const isOfLoader = seen.now.runs.at(-1) !== "action" || seen.now.runs.length !== 1;
      const mayDiffer = hasMessage || Object.values(worksOf(facts, seen.now)).includes("flash");
      if (!isRedirect(seen.now) || !isOfLoader || !mayDiffer || action === "destroy") return;
      const { note, lines } = seen.before.session;
      seen.before.session = {
        ...seen.before.session,
        lines: lines.filter((line) => !line.includes("~flash")),
      };
      seen.now.session.lines = seen.now.session.lines.filter((line) => !line.includes("~flash"));
      if (note === undefined) seen.now.session.note = note;
      allowCookies(seen, "status");
    },
  },
  {
    explained: "Cookies also go out with an error page and with another loader's redirect",
    excuse(seen, { app, visit }) {
      // After a form, the page of a loader's error may have the action's status.
      const failsAfterForm = visit.way === "form" && app.page.loader.ending === "error";
      if (seen.now.status < 400 && !failsAfterForm && !isRedirect(seen.now)) return;
      for (const member of ["session", "memory"])
        if (hasAllLinesOf(seen.now[member], seen.before[member])) allowCookies(seen, member);
    },
  },
  {
    explained: "see what its action has updated",
    excuse(seen, { app, visit }) {
      const { updates, wraps } = app.page.action;
      if (visit.way === "form" && updates && wraps.includes("list")) seen.now = seen.before;
    },
  },
  {
    explained: "plain data stays plain",
    excuse(seen, { app, visit }) {
      // An action's plain data used to travel as a response, whose 200 hid the status of a loader's failure.
      const isPlain = app.page.action.ending === "plain" && visit.way === "form";
      if (isPlain && seen.before.status === 200) allow(seen, "status");
    },
  },
  {
    explained: "A response is private whenever it is personal",
    excuse(seen, facts) {
      // A `keep` that changes nothing reads nothing, and sets no cookie.
      const keeps = Object.values(worksOf(facts, seen.now)).includes("keep");
      if (keeps && !seen.now.session.lines.length) allowHeaders(seen, CACHING);
      const hasLostNoStore =
        /no-store/.test(seen.before.headers["cache-control"]) &&
        !/no-store/.test(seen.now.headers["cache-control"]);
      if (isUnshared(seen.now) && /Cookie/.test(seen.now.headers.vary) && !hasLostNoStore)
        allowHeaders(seen, CACHING);
    },
  },
  {
    explained: "`stateHeaders` only passes headers on",
    excuse(seen, { app }) {
      const isPersonal = /Cookie/.test(seen.now.headers.vary);
      const isExported = [app.root, app.page].some(({ headers }) => headers === "stateHeaders");
      if (isExported && (!isPersonal || isUnshared(seen.now))) allowHeaders(seen, CACHING);
    },
  },
  {
    explained: "A tab that was opened before the deploy may need a reload",
    excuse({ before, now }) {
      // The hook is told of the memory in other words.
      for (const side of new Set([before, now])) {
        if (!side.body.includes("cookieState:")) continue;
        side.body = JSON.stringify(dataIn(side.body), (name, value) =>
          name.startsWith("cookieState:")
            ? Object.entries(value).filter(([member]) => !FOR_THE_HOOK.includes(member))
            : value,
        );
      }
    },
  },
  {
    explained: "`cm-<name>~sum`",
    excuse(seen) {
      const { before, now } = seen;
      const sums = now.memory.lines.filter((line) => /^[^=]+~sum=/.test(line));
      if (!sums.length) return;
      // A checksum comes with its view's cookie, also if that stays the same.
      const isAdded = (line) =>
        !before.memory.lines.includes(line) &&
        sums.some((sum) => sum === line || line.startsWith(`${sum.split("~sum=")[0]}=`));
      const lines = now.memory.lines.filter((line) => !isAdded(line));
      now.memory = { ...now.memory, lines };
      allowCookies(seen, "status");
    },
  },
];
