/** The Set-Cookie lines of a response. Remix's Headers has no getSetCookie. */
export const setCookies = (headers) =>
  [...headers].filter(([name]) => name === "set-cookie").map(([, line]) => line);

/** A Set-Cookie line as the browser sends it back. */
export const pairOf = (line) => line.split(";")[0];

export const request = (url = "/cities", cookie = "", init = {}) =>
  new Request(url.startsWith("http") ? url : `http://localhost${url}`, {
    ...init,
    headers: { ...(cookie && { cookie }), ...init.headers },
  });

export const post = (url, body, cookie = "", type = "application/x-www-form-urlencoded") =>
  request(url, cookie, { method: "POST", body, duplex: "half", headers: { "content-type": type } });

/** A plain view cookie that holds this JSON. */
export const plain = (name, json) =>
  `${name}=${Buffer.from(typeof json === "string" ? json : JSON.stringify(json)).toString("base64")}`;

/** Keeps cookies from one visit to the next, the oldest first. */
export class Browser {
  jar = new Map();
  lines = [];

  get cookie() {
    return [...this.jar].map((pair) => pair.join("=")).join("; ");
  }

  take(headers) {
    this.lines = setCookies(headers);
    for (const line of this.lines) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      this.jar.delete(name);
      if (!/Max-Age=0\b/.test(line)) this.jar.set(name, value);
    }
  }

  async visit(definition, url, options) {
    const view = await definition.load(request(url, this.cookie), options);
    this.take(await view.headers());
    return view;
  }
}

/** Keeps a cookie with a domain apart from its twin without one. An update keeps its place. */
export class DomainBrowser extends Browser {
  get cookie() {
    return [...this.jar.values()].join("; ");
  }

  take(headers) {
    for (const line of setCookies(headers)) {
      const key = `${line.split("=")[0]} ${/; Domain=[^;]+/.exec(line)}`;
      if (/Max-Age=0\b/.test(line)) this.jar.delete(key);
      else this.jar.set(key, pairOf(line));
    }
  }
}

/** Also keeps cookies apart by their path, sends each only there, and lets it expire. */
export class StrictBrowser extends Browser {
  cookieFor(path) {
    return [...this.jar.values()]
      .filter((cookie) => path.startsWith(cookie.path) && cookie.expires > Date.now())
      .map(({ pair }) => pair)
      .join("; ");
  }

  take(headers) {
    for (const line of setCookies(headers)) {
      const read = (attribute) => new RegExp(`; ${attribute}=([^;]+)`).exec(line)?.[1];
      const expires = Date.now() + (read("Max-Age") ?? Infinity) * 1000;
      const key = `${line.split("=")[0]} ${read("Domain")} ${read("Path")}`;
      if (expires <= Date.now()) this.jar.delete(key);
      else this.jar.set(key, { pair: pairOf(line), path: read("Path"), expires });
    }
  }
}

/** One request that may change a session. Gives its data. */
export async function visitSession(browser, definition, change = () => {}) {
  const session = await definition.load(request("/", browser.cookie));
  change(session);
  browser.take(await session.headers());
  return session.data;
}

export const SECRET = "a secret for tests, of 32 characters or more";
export const NEW_SECRET = "another secret for tests, just as long as that";
