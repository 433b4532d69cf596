// One step of the parser: its stack and input, and what it does next in words.

import type { Context } from "../context";
import { END } from "../model/grammar";
import { type Frame, type Run, type Step, stackOf } from "../model/parser";
import { type Child, html, joined } from "../ui/dom";
import { actionText, stateLink, stateName, symbolList, symbolText } from "../ui/notation";
import { at, counted, shorten } from "../util";

/** Of the stack and of the input, how much is drawn. */
const TAPE_LENGTH = 100;

export function configuration(context: Context, run: Run, step: Step): Child {
  const stack = stackOf(step);
  const handleStart = stack.length - handleLength(context, step);
  const frame = ({ state, depth, node }: Frame) => {
    const symbol = run.nodes[node]?.[0] ?? null;
    const face = symbol === null ? html("span", "muted", "⊥") : symbolText(context, symbol);
    return html(
      "li",
      depth >= handleStart ? "handle" : "",
      face,
      html("small", {}, stateName(context, state)),
    );
  };
  const rest = [...run.input.slice(step.position), END];
  const token = (symbol: number, index: number) =>
    html(
      "li",
      index === 0 ? "next" : "",
      symbolText(context, symbol),
      index === 0 && html("small", {}, "next"),
    );
  const cut = (all: readonly unknown[]) => all.length > TAPE_LENGTH && html("li", "muted", "…");
  return [
    html(
      "div",
      {},
      html("span", "caption", "Stack"),
      html("ol", "frames", cut(stack), stack.slice(-TAPE_LENGTH).map(frame)),
    ),
    html(
      "div",
      {},
      html("span", "caption", "Input"),
      html("ol", "rest", rest.slice(0, TAPE_LENGTH).map(token), cut(rest)),
    ),
  ];
}

/** How many entries of the stack the step reduces. */
export function handleLength({ grammar }: Context, { actions: [action] }: Step): number {
  return action?.kind === "reduce" ? grammar.rule(action.rule).rhs.length : 0;
}

export function narration(context: Context, run: Run, index: number): Child {
  const step = at(run.steps, index);
  const [action, ...passedOver] = step.actions;
  const code = (symbol: number) => html("code", {}, symbolText(context, symbol));
  const lookahead = run.input[step.position] ?? END;
  const after = run.steps[index + 1]?.top;
  return [
    ["In ", stateLink(context, step.top.state), " with ", code(lookahead), " next"],
    lookahead !== step.token && [", read as ", code(step.token)],
    ": ",
    action ? actionText(context, action) : failure(context, run),
    action?.kind === "reduce" &&
      after?.below && [
        ", then go from ",
        stateLink(context, after.below.state),
        " to ",
        stateLink(context, after.state),
      ],
    ". ",
    action?.kind === "accept" &&
      context.data.hasAttributes &&
      html("span", "muted", "Attributes and their conditions are evaluated by grammar-lsp trace."),
    passedOver.length > 0 &&
      html(
        "span",
        "passed-over",
        html("span", "badge bad", "conflict"),
        " It could also ",
        joined(
          passedOver.slice(0, 3).map((it) => actionText(context, it)),
          ", or ",
        ),
        passedOver.length > 3 && `, or take ${counted(passedOver.length - 3, "other action")}`,
        ".",
      ),
  ];
}

export function unknownWord(context: Context, word: string): Child {
  const { grammar } = context;
  const tokens = grammar.tokens.filter((it) => it !== END);
  const similar = grammar.matching(tokens, word);
  return [
    html("span", "error", html("code", {}, shorten(word, 80)), " is not a token of the grammar."),
    similar.length > 0 ? " Tokens like it: " : " The tokens: ",
    symbolList(context, similar.length > 0 ? similar : tokens, 12),
  ];
}

function failure(context: Context, { ending }: Run): Child {
  if (ending.kind !== "rejected") {
    return [html("b", "error", "stop"), ", as the same steps would repeat for ever"];
  }
  const { expected } = ending;
  const lead = expected.length > 1 ? ". Expected one of " : ". Expected ";
  return [
    html("b", "error", "syntax error"),
    expected.length > 0 && [lead, symbolList(context, expected, 12)],
  ];
}
