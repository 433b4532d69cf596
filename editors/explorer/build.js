// Bundles the page into the folder named by the argument.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { buildSync } from "esbuild";

const folder = argv[2];
if (folder === undefined) throw new Error("usage: node build.js FOLDER");

const licence = readFileSync(join(import.meta.dirname, "node_modules/@dagrejs/dagre/LICENSE"));
const script = bundle("src/main.ts", `Includes dagre and graphlib:\n\n${licence}`);
const style = bundle("src/styles/index.css", "");

mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "explorer.js"), script);
writeFileSync(join(folder, "explorer.css"), style);
writeFileSync(
  join(folder, "explorer.csp"),
  `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; ` +
    "base-uri 'none'; form-action 'none'",
);

function bundle(entry, notice) {
  const banner = `/*! Built from editors/explorer; do not edit. ${notice}*/`;
  const [{ text }] = buildSync({
    absWorkingDir: import.meta.dirname,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: ["chrome111", "firefox115", "safari16.4"],
    legalComments: "none",
    banner: { js: banner, css: banner },
  }).outputFiles;
  // A report holds the text inline, where these would end or confuse its element.
  if (/<\/script|<\/style|<!--/i.test(text)) throw new Error(`${entry} cannot be inlined`);
  return text;
}

function hash(text) {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
