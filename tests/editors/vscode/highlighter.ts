/** VS Code's own tokenizer, with the extension's grammars and the built-in ones that they embed. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { environment } from "./environment.ts";

interface Manifest {
  contributes: { grammars: { language?: string; scopeName: string; path: string }[] };
}

export interface Token {
  line: number;
  text: string;
  scopes: string[];
}

const builtIn = ["cpp", "go", "java", "javascript", "ruby", "rust"].map((name) =>
  join(environment("CODE_SERVER"), "lib/vscode/extensions", name),
);
const grammars = [...builtIn, join(import.meta.dirname, "../../../editors/vscode")].flatMap((folder) => {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
  return manifest.contributes.grammars.map((grammar) => ({ ...grammar, path: join(folder, grammar.path) }));
});

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar(scope) {
    const path = grammars.find(({ scopeName }) => scopeName === scope)?.path;
    return Promise.resolve(path ? textmate.parseRawGrammar(readFileSync(path, "utf8"), path) : null);
  },
});

export async function tokenize(language: string, text: string): Promise<Token[]> {
  const grammar = await registry.loadGrammar(grammars.find((known) => known.language === language)?.scopeName ?? "");
  if (!grammar) {
    throw new Error(`no grammar for ${language}`);
  }
  let state = textmate.INITIAL;
  return text.split(/\r?\n/).flatMap((content, line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(content, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({ line, text: content.slice(startIndex, endIndex), scopes }));
  });
}
