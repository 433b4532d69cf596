import { signButton } from "../ui/controls";
import { fill, html, onKeys, svg } from "../ui/dom";
import { clamp } from "../util";

export interface Drawing {
  readonly content: SVGElement;
  readonly width: number;
  readonly height: number;
}

const MARGIN = 24;
const ZOOM_STEP = 1.25;
const [LEAST_SCALE, MOST_SCALE] = [0.05, 4];
/** A drawing opens no smaller than can be read, and no larger than looks well. */
const [LEGIBLE_SCALE, GENEROUS_SCALE] = [0.65, 1.4];
/** How far the pointer moves before a press becomes a drag. */
const DRAG_DISTANCE = 4;

/** Shows a drawing that can be scrolled, dragged and zoomed. */
export class Viewport {
  readonly element: HTMLElement;
  private readonly scroller: HTMLElement;
  private readonly picture = svg("svg", "drawing");
  private size = { width: 1, height: 1 };
  private scale = 1;

  constructor(label: string) {
    this.scroller = html(
      "div",
      { class: "scroll", tabindex: 0, role: "group", "aria-label": label },
      this.picture,
    );
    const zoomIn = () => this.zoom(this.scale * ZOOM_STEP);
    const zoomOut = () => this.zoom(this.scale / ZOOM_STEP);
    const fit = () => this.zoom(this.fittingScale());
    const buttons = [
      signButton("−", "Zoom out (-)", zoomOut),
      signButton("+", "Zoom in (+)", zoomIn),
      signButton("Fit", "Show everything (0)", fit),
    ];
    this.element = html("div", "viewport", this.scroller, html("div", "zoom", buttons));
    onKeys(this.scroller, { "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit });
    this.scroller.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.scroller.addEventListener("pointerdown", (event) => this.drag(event));
  }

  /** The viewport must be in the document. */
  show(drawing: Drawing): void {
    this.size = { width: drawing.width + 2 * MARGIN, height: drawing.height + 2 * MARGIN };
    this.picture.setAttribute(
      "viewBox",
      `${-MARGIN} ${-MARGIN} ${this.size.width} ${this.size.height}`,
    );
    fill(this.picture, drawing.content);
    this.zoom(Math.max(this.fittingScale(), LEGIBLE_SCALE));
  }

  /** Centres a part of the drawing, unless it is wholly in view. */
  reveal(part: Element | null | undefined): void {
    if (!part) return;
    const [box, view] = [part.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    const offset = (start: "left" | "top", end: "right" | "bottom") =>
      box[start] >= view[start] && box[end] <= view[end]
        ? 0
        : (box[start] + box[end] - view[start] - view[end]) / 2;
    this.scroller.scrollBy(offset("left", "right"), offset("top", "bottom"));
  }

  private fittingScale(): number {
    const { offsetWidth, offsetHeight } = this.scroller;
    return Math.min(
      (offsetWidth - 2) / this.size.width,
      (offsetHeight - 2) / this.size.height,
      GENEROUS_SCALE,
    );
  }

  /** Keeps the point under `pointer`, or else the middle of the view, in its place. */
  private zoom(scale: number, pointer?: MouseEvent): void {
    const view = this.scroller.getBoundingClientRect();
    const x = pointer?.clientX ?? view.left + view.width / 2;
    const y = pointer?.clientY ?? view.top + view.height / 2;
    const before = this.picture.getBoundingClientRect();
    const next = clamp(scale, LEAST_SCALE, MOST_SCALE);
    const growth = next / this.scale;
    this.scale = next;
    this.picture.setAttribute("width", String(this.size.width * next));
    this.picture.setAttribute("height", String(this.size.height * next));
    const after = this.picture.getBoundingClientRect();
    this.scroller.scrollBy(
      after.left + (x - before.left) * growth - x,
      after.top + (y - before.top) * growth - y,
    );
  }

  private wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(this.scale * Math.exp(-clamp(event.deltaY, -50, 50) / 200), event);
  }

  private drag(press: PointerEvent): void {
    const { scroller } = this;
    const onScrollbar =
      press.target === scroller &&
      (press.offsetX > scroller.clientWidth || press.offsetY > scroller.clientHeight);
    if (press.button !== 0 || press.pointerType !== "mouse" || onScrollbar) return;
    const { scrollLeft, scrollTop } = scroller;
    const done = new AbortController();
    const move = (event: PointerEvent) => {
      const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
      if (Math.hypot(dx, dy) < DRAG_DISTANCE) return;
      // With the pointer captured, letting go is no click on what lies under it.
      scroller.setPointerCapture(event.pointerId);
      scroller.scrollTo(scrollLeft - dx, scrollTop - dy);
    };
    addEventListener("pointermove", move, { signal: done.signal });
    addEventListener("pointerup", () => done.abort(), { signal: done.signal });
  }
}
