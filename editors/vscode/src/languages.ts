/** Which documents are grammars, and which highlighting each gets. */

import * as vscode from "vscode";
import type { Status } from "./protocol";
import type { Server } from "./server";

const LANGUAGES = [
  ...["yacc", "yacc-cpp", "yacc-go", "yacc-java", "grmtools", "jison", "racc"],
  ...["lemon", "menhir", "happy", "literate-happy", "bnf", "cup", "yecc", "lalrpop"],
  ...["lex", "lex-cpp"],
  ...["bison", "flex"], // Of other extensions.
];

/** Some files are served whatever language the tools of OCaml, Java, Erlang or Rust give them. */
export const SELECTOR = [
  ...LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
  { scheme: "file", pattern: "**/*.{mly,cup,yrl,lalrpop}" },
];

const LANGUAGE_OF_DIALECT: Record<string, string> = {
  byaccj: "yacc-java",
  goyacc: "yacc-go",
  grmtools: "grmtools",
  happy: "happy",
  jison: "jison",
  lemon: "lemon",
  racc: "racc",
  textbook: "bnf",
  ebnf: "bnf",
};

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0 || isPythonGrammar(document);
}

/** A `p_` function whose docstring starts as a rule does, which is PLY's way. */
const PLY_RULE = /^[ \t]*def p_\w+\s*\(.*\).*:\s*(?:#.*[\r\n]\s*)*[ru]?['"]+[\s\\]*[\w-]+\s*:/m;
/** SLY's lexers use the decorator too, so the class must be a parser. */
const SLY_RULE = [/^[ \t]*class \w+\(.*parse/im, /^[ \t]*@_\(/m];

export function isPythonGrammar(document: vscode.TextDocument): boolean {
  const text = document.languageId === "python" && document.uri.scheme === "file" ? document.getText() : "";
  return PLY_RULE.test(text) || SLY_RULE.every((sign) => sign.test(text));
}

const seen = new WeakSet<vscode.TextDocument>();

/** Takes a `.mly` file only if nobody else has, and a `.ly` file only if it is no musical score. */
export function claimUnknown(document: vscode.TextDocument): void {
  if (seen.has(document)) {
    return; // A change of language reopens the document, and the user's choice stands.
  }
  seen.add(document);
  if (document.fileName.endsWith(".mly") && document.languageId === "plaintext") {
    void vscode.languages.setTextDocumentLanguage(document, "menhir");
  } else if (document.fileName.endsWith(".ly") && /^>[ \t]*(%%\s*$|%tokentype)/m.test(document.getText())) {
    void vscode.languages.setTextDocumentLanguage(document, "literate-happy");
  }
}

/** Every generator uses `.y`, so the highlighting follows the dialect that the server detects. */
export function followDialects(server: Server): vscode.Disposable {
  const chosen = new WeakMap<vscode.TextDocument, string>();
  return server.onStatus(({ document, status }) => {
    const usual = /\.(y|yacc)$/.test(document.fileName) ? "yacc" : "yacc-cpp";
    if (document.languageId !== (chosen.get(document) ?? usual)) {
      return; // The user or another extension has decided.
    }
    const language = languageOf(status, document) ?? usual;
    chosen.set(document, language);
    if (language !== document.languageId) {
      void vscode.languages.setTextDocumentLanguage(document, language);
    }
  });
}

function languageOf(status: Status, document: vscode.TextDocument): string | undefined {
  const declarations = document.getText(new vscode.Range(0, 0, 500, 0));
  if (/^%language\s+"java"/im.test(declarations)) {
    return "yacc-java";
  }
  if (/^%(language\s+"c\+\+"|skeleton\s+".*\.cc")/im.test(declarations)) {
    return "yacc-cpp";
  }
  return LANGUAGE_OF_DIALECT[status.dialect];
}
