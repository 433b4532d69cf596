/** Fills `dist` with everything but the server. */

import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { grammars } from "../syntaxes";

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/syntaxes", { recursive: true });

buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
for (const grammar of grammars) {
  writeFileSync(`dist/syntaxes/${grammar.scopeName}.json`, JSON.stringify(grammar));
}
for (const file of ["explorer.js", "explorer.css"]) {
  copyFileSync(`../../server/assets/${file}`, `dist/${file}`);
}
for (const file of ["LICENSE-MIT", "LICENSE-APACHE"]) {
  copyFileSync(`../../${file}`, `dist/${file}`);
}
