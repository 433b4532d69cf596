import type { Context } from "../context";
import { html } from "./dom";
import { LazyList } from "./lazy-list";
import { ruleLink } from "./notation";

/** The grammar, with the numbers that the table's reductions refer to. */
export function numberedRules(context: Context): LazyList {
  const list = new LazyList("numbered-rules");
  list.show({
    count: context.data.rules.length,
    height: () => 28,
    draw: (rule) =>
      html(
        "div",
        {},
        html("span", "muted", String(context.grammar.number(rule))),
        ruleLink(context, rule),
      ),
  });
  return list;
}

/** A grammar of more rules is not worth its room beside another view. */
const RULES_BESIDE = 60;

/** Puts a small grammar beside `content`, to be read with it. */
export function withGrammar(context: Context, content: HTMLElement): HTMLElement {
  if (context.data.rules.length > RULES_BESIDE) return content;
  const grammar = html("aside", {}, html("h3", {}, "Grammar"), numberedRules(context).element);
  return html("div", "with-grammar", content, grammar);
}
