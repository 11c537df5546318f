import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";

// node serve-static.js <folder>: a static host, which answers an unknown path with the app's shell.
const folder = process.argv[2];
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".data": "text/x-script" };

createServer((request, response) => {
  const { pathname } = new URL(request.url, "http://localhost");
  const file = [pathname, `${pathname}/index.html`, "__spa-fallback.html", "index.html"]
    .map((path) => join(folder, path))
    .find((path) => existsSync(path) && statSync(path).isFile());
  response.setHeader("Content-Type", `${TYPES[extname(file)] ?? "text/plain"}; charset=utf-8`);
  response.end(readFileSync(file));
}).listen(Number(process.env.PORT), "127.0.0.1");
