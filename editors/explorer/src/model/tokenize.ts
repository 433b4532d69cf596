// Reads typed text as `grammar-lsp trace` does: see sentence.rs in grammar-syntax.

import type { Data, Lexicon } from "../data";
import { END } from "./grammar";

/** The longest spelling that is recognised without spaces around it. */
const LONGEST_JOINED = 64;

const SPACE = String.raw`\s\u0085\u200b-\u200f\u2060\u00ad`;
const LETTER = String.raw`(?:(?!ʹ)[\p{Alphabetic}\p{N}_]|[\u0300-\u036f])`;
const NON_SPACES = new RegExp(`^[^${SPACE}]*`);
const LEADING_SPACES = new RegExp(`^[${SPACE}]*`);
const LEADING_WORD = new RegExp(`^${LETTER}+`, "u");
const IS_LETTER = new RegExp(`^${LETTER}$`, "u");
const QUOTATION = /^(?:'\\''|"\\""|".*?["”]|'.*?['’]|[“”„].*?[”“"]|[‘’].*?[’‘'])/;
const BRACKETED = /^<[^<>]+>/;
const NUMBER = /^\d+(?:\.\d+|\.?\d*e[+-]?\d+)?$/i;

export type Reading =
  { readonly tokens: number[]; readonly words: string[] } | { readonly unknown: string };

/** As tokens if it can be, and otherwise as a sentential form. */
export function readForm({ lexicon, symbols, tokenCount }: Data, text: string): Reading {
  const reading = new Tokenizer(lexicon).read(text);
  if ("tokens" in reading) return reading;
  const names = symbols.flatMap((name, symbol) =>
    symbol > tokenCount ? [name, `<${name}>`].map((it) => [it, symbol] as const) : [],
  );
  return new Tokenizer({ ...lexicon, spellings: [...names, ...lexicon.spellings] }).read(text);
}

export class Tokenizer {
  private readonly spellings: ReadonlyMap<string, number>;

  constructor(private readonly lexicon: Lexicon) {
    this.spellings = new Map(lexicon.spellings);
  }

  /** The tokens, without a final end marker, or the first part that is no token. */
  read(text: string): Reading {
    const [tokens, words]: [number[], string[]] = [[], []];
    let rest = text.replace(LEADING_SPACES, "");
    while (rest !== "") {
      const quotation = leading(QUOTATION, rest) || leading(BRACKETED, rest);
      const start = this.find(quotation) === undefined ? "" : quotation;
      const chunk = start + leading(NON_SPACES, rest.slice(start.length));
      const reading = this.readChunk(chunk);
      if ("unknown" in reading) return reading;
      for (const token of reading.tokens) tokens.push(token);
      for (const word of reading.words) words.push(word);
      rest = rest.slice(chunk.length).replace(LEADING_SPACES, "");
    }
    return { tokens: tokens.at(-1) === END ? tokens.slice(0, -1) : tokens, words };
  }

  /** The token with this whole spelling, quoted or not. */
  private find(spelling: string): number | undefined {
    const isQuoted = spelling !== "" && leading(QUOTATION, spelling) === spelling;
    const unquoted = isQuoted ? this.spellings.get(spelling.slice(1, -1)) : undefined;
    return this.spellings.get(spelling) ?? unquoted ?? this.spellings.get(plain(spelling));
  }

  private readChunk(chunk: string): Reading {
    const whole = this.find(chunk);
    if (whole !== undefined) return { tokens: [whole], words: [chunk] };
    if (["ε", "λ", "%empty"].includes(chunk)) return { tokens: [], words: [] };
    const cut = this.cut(Array.from(chunk));
    // As in `num:3`.
    const name = /^([^:]*):./.exec(chunk)?.[1];
    const valued = "unknown" in cut && name !== undefined ? this.find(name) : undefined;
    return valued === undefined ? cut : { tokens: [valued], words: [chunk] };
  }

  /** Takes the longest token that lets the rest be cut too. */
  private cut(characters: readonly string[]): Reading {
    const deadEnds = new Set<number>();
    const taken: { token: number; start: number }[] = [];
    let [start, furthest] = [0, 0];
    while (start < characters.length) {
      furthest = Math.max(furthest, start);
      const found = this.longestAt(characters, start, deadEnds);
      if (found) {
        taken.push({ token: found.token, start });
        start = found.end;
        continue;
      }
      deadEnds.add(start);
      const last = taken.pop();
      if (!last) return { unknown: wordAround(characters, furthest) };
      start = last.start;
    }
    const words = taken.map((it, index) =>
      characters.slice(it.start, taken[index + 1]?.start).join(""),
    );
    return { tokens: taken.map((it) => it.token), words };
  }

  private longestAt(characters: readonly string[], start: number, deadEnds: ReadonlySet<number>) {
    for (let end = Math.min(characters.length, start + LONGEST_JOINED); end > start; end--) {
      const inWord = isLetter(characters[end - 1]) && isLetter(characters[end]);
      if (deadEnds.has(end) || (inWord && !this.lexicon.joinsLetters && end - start > 1)) continue;
      const spelling = characters.slice(start, end).join("");
      const token = this.find(spelling) ?? (NUMBER.test(spelling) ? this.lexicon.number : null);
      if (token !== null) return { token, end };
    }
    return undefined;
  }
}

function leading(pattern: RegExp, text: string): string {
  return pattern.exec(text)?.[0] ?? "";
}

function isLetter(character = ""): boolean {
  return IS_LETTER.test(character);
}

/** Without the differences that only typesetting makes. */
function plain(spelling: string): string {
  return spelling
    .replace(/[’′ʹ´]/g, "'")
    .replaceAll("″", "''")
    .replace(/[−–—‐‑]/g, "-")
    .replaceAll("∗", "*")
    .replace(new RegExp(`[${SPACE}]+`, "g"), " ");
}

function wordAround(characters: readonly string[], index: number): string {
  if (!isLetter(characters[index])) return characters[index] ?? "";
  const start = characters.slice(0, index).findLastIndex((it) => !isLetter(it)) + 1;
  return leading(LEADING_WORD, characters.slice(start).join(""));
}
