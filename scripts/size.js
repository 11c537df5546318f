import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** What an app's browser bundle gains from these exports, with React and the router external. */
export async function bundle(contents, resolveDir) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: "esm",
    external: ["react", "react/*", "react-dom", "@remix-run/react", "react-router"],
    define: { "process.env.NODE_ENV": '"production"' },
    write: false,
    metafile: true,
  });
  const { text } = outputFiles[0];
  const [{ inputs: parts }] = Object.values(metafile.outputs);
  return { text, bytes: gzipSync(text).length, inputs: Object.keys(metafile.inputs), parts };
}
