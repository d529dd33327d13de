// Builds dist/index.html, which holds its styles, its script and, compressed, its worker.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { NOTICE } from "spectrum-sin";

const LIMIT = 1_000_000;

async function bundle(entry, define) {
  const options = { bundle: true, minify: true, write: false, target: "es2022", define };
  return (await build({ entryPoints: [entry], ...options })).outputFiles[0].text;
}

const worker = gzipSync(await bundle("src/worker.ts"), { level: 9 }).toString("base64");
const licence = readFileSync("node_modules/uplot/LICENSE", "utf8");
const parts = {
  style: `<style>${await bundle("src/style.css")}</style>`,
  notice: NOTICE,
  script: `<!-- The plot is drawn by uPlot.\n\n${licence} -->
<script>${await bundle("src/main.ts", { WORKER: JSON.stringify(worker) })}</script>`,
};
const page = readFileSync("index.html", "utf8").replace(
  /<!-- (\w+) -->/g,
  (_, name) => parts[name],
);

const size = Buffer.byteLength(page);
if (size >= LIMIT) throw new Error(`the page has ${size} bytes, and must stay under ${LIMIT}`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/index.html", page);
console.log(`dist/index.html has ${size.toLocaleString("en")} bytes`);
