// The transformations of a course, each with its steps, its result and the check of that.

import type { Context, View } from "../context";
import type { Transformation, TransformationStep } from "../data";
import { section } from "../ui/controls";
import { type Child, button, html } from "../ui/dom";
import { prose } from "../ui/notation";
import { at, counted } from "../util";

export function transformView(context: Context): View {
  const { transformations } = context.data;
  if (!transformations) {
    const command = html("code", {}, "grammar-lsp transform");
    return {
      element: html(
        "p",
        "empty",
        "The grammar is too large for this page. ",
        command,
        " shows the steps.",
      ),
    };
  }
  const chosen =
    context.choices.transformation ??
    Math.max(
      0,
      transformations.findIndex((it) => it.steps.length > 0),
    );
  const choices = transformations.map(({ title, steps }, index) =>
    button(
      {
        class: steps.length > 0 ? "button" : "button muted",
        "aria-pressed": String(index === chosen),
      },
      () => context.open("transform", { transformation: index }),
      title,
    ),
  );
  return {
    element: html(
      "div",
      "stack",
      html("div", "toolbar", choices),
      html("div", "lesson scroll", details(at(transformations, chosen))),
    ),
  };
}

function details({ steps, result, remark, differs }: Transformation): Child {
  const said =
    remark !== null && html("p", { id: "remark", class: differs ? "error" : "" }, prose(remark));
  if (steps.length === 0) return said;
  return html(
    "div",
    "side-by-side",
    section(counted(steps.length, "step"), html("ol", "transformation", steps.map(step))),
    section("Result", html("pre", { id: "result" }, result.join("\n")), said),
  );
}

function step({ reason, before, after }: TransformationStep): HTMLElement {
  const rules = (label: string, lines: readonly string[]) =>
    lines.length > 0 && [html("span", "caption", label), html("pre", label, lines.join("\n"))];
  return html(
    "li",
    {},
    html("p", {}, prose(reason)),
    html("div", "change", rules("before", before), rules("after", after)),
  );
}
