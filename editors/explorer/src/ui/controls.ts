import type { Context } from "../context";
import { figure } from "../util";
import { type Child, button, fill, html, joined } from "./dom";

export function field(
  label: string,
  value: string,
  changed: (value: string) => void,
): HTMLInputElement {
  const input = html("input", {
    class: "field",
    type: "search",
    placeholder: label,
    "aria-label": label,
    spellcheck: "false",
    autocomplete: "off",
  });
  input.value = value;
  input.addEventListener("input", () => changed(input.value));
  return input;
}

/** A field whose text the open view remembers. */
export function filterField(
  context: Context,
  label: string,
  changed: () => void,
): HTMLInputElement {
  const { view } = context.choices;
  return field(label, context.choices.filters[view] ?? "", (value) => {
    context.choose({ filters: { ...context.choices.filters, [view]: value } });
    changed();
  });
}

export function checkbox(
  label: string,
  checked: boolean,
  changed: (checked: boolean) => void,
): HTMLElement {
  const input = html("input", { type: "checkbox" });
  input.checked = checked;
  input.addEventListener("change", () => changed(input.checked));
  return html("label", "checkbox", input, label);
}

/** A choice that draws the open view again. */
export function viewOption(
  context: Context,
  label: string,
  key: "mergedNames" | "epsilonInFirst",
): HTMLElement {
  const element = checkbox(label, context.choices[key], (checked) => {
    context.open(context.choices.view, { [key]: checked });
    document.querySelector<HTMLElement>(`#${key} input`)?.focus();
  });
  element.id = key;
  return element;
}

/** Offered where LALR(1) merges some states. */
export function mergedNamesOption(context: Context): Child {
  return context.data.mergedNames && viewOption(context, "Merged names", "mergedNames");
}

/** A button whose face is a sign, and whose label explains it. */
export function signButton(sign: string, label: string, press: () => void): HTMLButtonElement {
  return button({ class: "button sign", title: label, "aria-label": label }, press, sign);
}

/** Draws the first `limit` members, and a button that draws more. */
export function someOf<T>(
  all: readonly T[],
  limit: number,
  draw: (member: T) => Child,
  separator = " ",
): HTMLElement {
  const element = html("span", "some");
  const show = (count: number) => {
    const rest = all.length - count;
    const more = button("more", () => show(count + 1000), `${figure(rest)} more`);
    const shown = rest > 2 ? [...all.slice(0, count).map(draw), more] : all.map(draw);
    fill(element, joined(shown, separator));
  };
  show(limit);
  return element;
}

export function section(title: Child, ...content: Child[]): HTMLElement {
  return html("section", {}, html("h3", {}, title), content);
}
