import type { Lexicon } from "../data";
import { InputError } from "./parser";

export function tokenize(lexicon: Lexicon, text: string): number[] {
  const spellings = new Map(lexicon.spellings);
  return text
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => {
      const token = spellings.get(word);
      if (token === undefined) throw new InputError(`${word} is no token`);
      return token;
    });
}
