import type { Context } from "../context";
import type { Cause, Conflict, ConflictInput, Derivation, Harm } from "../data";
import { drawForest } from "../draw/tree";
import { Viewport } from "../draw/viewport";
import { someOf } from "../ui/controls";
import { type Child, button, html, joined } from "../ui/dom";
import { prose, ruleLink, stateLink, symbolText } from "../ui/notation";
import { at } from "../util";

const CAUSES: Readonly<Record<Cause, string>> = {
  ambiguous: "ambiguous",
  method: "method too weak",
  lookahead: "needs more lookahead",
  unreachable: "unreachable",
  unknown: "cause unknown",
};

const HARMS: Readonly<Record<Harm["kind"], string>> = {
  loses: "loses input",
  fails: "fails at run time",
};

/** The chosen conflict. `group` holds it and those that differ from it only in their token. */
export function conflictDetails(
  context: Context,
  group: readonly number[],
  choose: (conflict: number) => void,
): { content: Child; shown: () => void } {
  const { data, grammar, choices } = context;
  const conflict = at(data.conflicts, choices.conflict);
  const { explanation } = conflict;
  const tokenButton = (index: number) =>
    button(
      { class: "button", "aria-pressed": String(index === choices.conflict) },
      () => choose(index),
      html("code", {}, grammar.name(at(data.conflicts, index).token)),
    );
  const figures = (explanation?.derivations ?? []).map((it) =>
    derivationFigure(context, conflict, it),
  );
  const content = [
    html(
      "div",
      "heading",
      html(
        "h2",
        {},
        `${kindOf(conflict)} conflict on `,
        html("code", {}, symbolText(context, conflict.token)),
      ),
      harmBadge(conflict),
      causeBadge(conflict),
      html("span", "muted", "in ", stateLink(context, conflict.state)),
    ),
    group.length > 1 &&
      html(
        "p",
        "tokens",
        someOf(group, Math.max(12, group.indexOf(choices.conflict) + 1), tokenButton),
      ),
    explanation?.paragraphs.map((paragraph, index) =>
      index === 0
        ? consequence(context, paragraph, explanation.harm)
        : html("p", "prose", prose(paragraph)),
    ) ??
      html(
        "p",
        "muted",
        "There are too many conflicts to explain each here; grammar-lsp explain covers them all.",
      ),
    figures.length < conflict.rules.length + Number(conflict.shift) &&
      competitors(context, conflict),
    figures.length > 0 &&
      html(
        "div",
        "derivations",
        figures.map((it) => it.element),
      ),
    explanation?.input && exampleInput(context, explanation.input),
  ];
  return { content, shown: () => figures.forEach((it) => it.shown()) };
}

export function kindOf({ shift }: Conflict): string {
  return shift ? "Shift/reduce" : "Reduce/reduce";
}

export function causeBadge({ explanation }: Conflict): Child {
  return explanation && html("span", `badge cause ${explanation.cause}`, CAUSES[explanation.cause]);
}

export function harmBadge({ explanation }: Conflict): HTMLElement | undefined {
  const harm = explanation?.harm;
  return harm ? html("span", "badge harm", HARMS[harm.kind]) : undefined;
}

function consequence(context: Context, paragraph: string, harm: Harm | null): HTMLElement {
  const watch = (input: string) =>
    button("button", () => context.open("stepper", { input, step: 0 }), "Watch it fail");
  return html(
    "p",
    harm ? "prose consequence harmful" : "prose consequence",
    prose(paragraph),
    harm?.kind === "loses" && [" ", watch(context.grammar.spell(harm.tokens))],
  );
}

function competitors(context: Context, { state, token, shift, rules }: Conflict): HTMLElement {
  const { automaton, grammar } = context;
  const shifting = shift
    ? automaton.items(state).filter((it) => automaton.afterDot(it) === token)
    : [];
  const actions = [
    ...shifting.slice(0, 3).map((it) => ({ kind: "shift", ...it })),
    ...rules.map((rule) => ({ kind: "reduce", rule, dot: grammar.rule(rule).rhs.length })),
  ];
  return html(
    "div",
    {},
    someOf(
      actions,
      8,
      (it) =>
        html("div", "line", html("b", it.kind, it.kind), " ", ruleLink(context, it.rule, it.dot)),
      "",
    ),
  );
}

function derivationFigure(context: Context, conflict: Conflict, { rule, dot, nodes }: Derivation) {
  const kind = dot < context.grammar.rule(rule).rhs.length ? "shift" : "reduce";
  const viewport = new Viewport(`The derivation that would ${kind}`);
  const taken = kind === "shift" || (!conflict.shift && rule === conflict.rules[0]);
  const caption = html(
    "figcaption",
    "heading",
    html(
      "span",
      {},
      html("b", kind, kind === "shift" ? "Shift" : "Reduce"),
      " ",
      ruleLink(context, rule, dot),
    ),
    taken &&
      html(
        "span",
        { class: "badge", title: "A deterministic parser takes this action" },
        "default",
      ),
  );
  const leaves = nodes.filter(([, expandedBy]) => expandedBy === null);
  const form = leaves.map(([symbol]) => symbolText(context, symbol ?? "•"));
  const shown = () => {
    const drawing = drawForest(context, nodes);
    viewport.show(drawing);
    viewport.reveal(drawing.nodes[nodes.findIndex(([symbol]) => symbol === null)]);
  };
  return {
    element: html(
      "figure",
      `derivation ${kind}-side`,
      caption,
      viewport.element,
      html("code", "form", joined(form, " ")),
    ),
    shown,
  };
}

function exampleInput(context: Context, { tokens, dot, words: text }: ConflictInput): HTMLElement {
  const words: Child[] = text
    ? [text.slice(0, dot), text.slice(dot)].map((it) => it.join("").trim())
    : tokens.map((token) => symbolText(context, token));
  words.splice(text ? 1 : dot, 0, symbolText(context, "•"));
  const input = context.grammar.spell(tokens);
  return html(
    "p",
    "example",
    html("span", "muted", "An input that runs into it: "),
    html("code", {}, joined(words, " ")),
    " ",
    button("button", () => context.open("stepper", { input, step: 0 }), "Step through it"),
  );
}
