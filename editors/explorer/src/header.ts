import { METHOD_NAMES } from "./context";
import type { Data } from "./data";
import type { Method, ViewName } from "./host";
import { button, html, isTyping, onKeys } from "./ui/dom";
import { at, counted, figure } from "./util";
import { VIEW_NAMES, VIEWS } from "./views";

/** The file's name and figures, the tabs, and a switch of method (editor) or of theme (report). */
export class Header {
  readonly element: HTMLElement;
  private readonly title = html("h1", {}, "Grammar explorer");
  private readonly facts = html("p", { id: "facts" });
  private readonly conflictCount = html("span", { class: "count", hidden: "" });
  private readonly method = html(
    "select",
    { id: "method", "aria-label": "Method" },
    Object.entries(METHOD_NAMES).map(([value, name]) => html("option", { value }, name)),
  );
  private readonly tabs = VIEW_NAMES.map((view, index) => this.tab(view, index));
  private selected = 0;

  constructor(
    private readonly open: (view: ViewName) => void,
    switchMethod: ((method: Method) => void) | undefined,
  ) {
    const tabs = html("nav", { role: "tablist", "aria-label": "Views" }, this.tabs);
    const control = switchMethod ? this.method : themeSwitch();
    this.element = html(
      "header",
      {},
      html("div", "masthead", this.title, this.facts, control),
      tabs,
    );
    this.method.addEventListener("change", () => switchMethod?.(this.method.value as Method));
    onKeys(tabs, {
      ArrowLeft: () => this.openTab(this.selected - 1),
      ArrowRight: () => this.openTab(this.selected + 1),
      Home: () => this.openTab(0),
      End: () => this.openTab(-1),
    });
    addEventListener("keydown", (event) => this.shortcut(event));
  }

  describe(data: Data): void {
    const conflicts = data.shiftReduce + data.reduceReduce;
    const otherwise = data.endOfStream ? "end-of-stream conflicts" : "no conflicts";
    document.title = `${data.name} · grammar explorer`;
    this.title.textContent = data.name;
    this.facts.textContent = [
      METHOD_NAMES[data.method],
      counted(data.states.length, "state"),
      conflicts > 0 ? counted(conflicts, "conflict") : otherwise,
    ].join(" · ");
    this.conflictCount.textContent = figure(conflicts);
    this.conflictCount.hidden = conflicts === 0;
    this.method.value = data.method;
  }

  select(view: ViewName): void {
    this.selected = VIEW_NAMES.indexOf(view);
    this.tabs.forEach((tab, index) => {
      tab.setAttribute("aria-selected", String(index === this.selected));
      tab.tabIndex = index === this.selected ? 0 : -1;
    });
  }

  focusTab(): void {
    at(this.tabs, this.selected).focus();
  }

  private tab(view: ViewName, index: number): HTMLElement {
    const attributes = {
      id: `tab-${view}`,
      role: "tab",
      "data-view": view,
      "aria-controls": "view",
      title: `Key: ${index + 1}`,
    };
    return button(
      attributes,
      () => this.open(view),
      VIEWS[view].title,
      view === "conflicts" && this.conflictCount,
    );
  }

  private openTab(index: number): void {
    this.open(at(VIEW_NAMES, (index + VIEW_NAMES.length) % VIEW_NAMES.length));
    this.focusTab();
  }

  private shortcut(event: KeyboardEvent): void {
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    const index = Number(event.key) - 1;
    if (index in VIEW_NAMES) this.openTab(index);
    else if (event.key === "/") document.querySelector<HTMLElement>("main .field")?.focus();
    else return;
    event.preventDefault();
  }
}

function themeSwitch(): HTMLElement {
  const { classList } = document.body;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const followSystem = () => classList.toggle("dark", system.matches);
  followSystem();
  system.addEventListener("change", followSystem);
  const attributes = {
    id: "theme",
    class: "button",
    title: "Switch between light and dark",
    "aria-label": "Switch between light and dark",
  };
  return button(attributes, () => classList.toggle("dark"), "◐");
}
