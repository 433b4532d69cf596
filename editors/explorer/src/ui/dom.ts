// Elements are only ever built here, from nodes and strings, so text can never become markup.

export type Child = Node | string | false | null | undefined | readonly Child[];

/** A string stands for the class. */
export type Attributes = string | Readonly<Record<string, string | number>>;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return setUp(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return setUp(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(
  attributes: Attributes,
  press: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const element = html("button", attributes, children);
  element.addEventListener("click", press);
  return element;
}

/** Makes part of a drawing act as a button. */
export function pressable<Shape extends SVGElement>(shape: Shape, press: () => void): Shape {
  setUp(shape, { role: "button", tabindex: 0 }, []);
  shape.addEventListener("click", (event) => {
    event.stopPropagation();
    press();
  });
  onKeys(shape, { Enter: press, " ": press });
  return shape;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren();
  append(element, children);
}

export function joined(parts: readonly Child[], separator: string): Child {
  return parts.map((part, index) => [index > 0 && separator, part]);
}

/** Handles the named keys, when they come without a modifier. */
export function onKeys(
  element: GlobalEventHandlers,
  handlers: Readonly<Partial<Record<string, () => void>>>,
): void {
  element.addEventListener("keydown", (event) => {
    const handler = handlers[event.key];
    if (!handler || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    handler();
  });
}

export function isTyping(event: Event): boolean {
  return event.target instanceof Element && event.target.matches(".field, select");
}

function setUp<T extends Element>(element: T, attributes: Attributes, children: Child): T {
  const named = typeof attributes === "string" ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(named)) element.setAttribute(name, String(value));
  append(element, children);
  return element;
}

function append(element: Element, child: Child): void {
  if (typeof child === "string" || child instanceof Node) element.append(child);
  else if (child) for (const part of child) append(element, part);
}
