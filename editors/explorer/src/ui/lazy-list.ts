import { at, range, sum } from "../util";
import { fill, html } from "./dom";

export interface Rows {
  readonly count: number;
  /** A guess in pixels, for rows that are not drawn. */
  height(index: number): number;
  draw(index: number): HTMLElement;
}

const ROWS_PER_CHUNK = 12;

/** A scrolling list that draws only the rows near the view. */
export class LazyList {
  readonly element: HTMLElement;
  private readonly observer: IntersectionObserver;
  private rows: Rows | undefined;
  private chunks: HTMLElement[] = [];

  constructor(className: string) {
    this.element = html("div", `scroll ${className}`);
    this.observer = new IntersectionObserver(
      (entries) => entries.forEach((it) => this.update(it)),
      {
        root: this.element,
        rootMargin: "600px",
      },
    );
  }

  show(rows: Rows, whenEmpty = ""): void {
    this.observer.disconnect();
    this.rows = rows;
    this.chunks = range(0, Math.ceil(rows.count / ROWS_PER_CHUNK)).map((index) => {
      const chunk = html("div", { "data-chunk": index });
      chunk.style.height = `${sum(this.indices(index).map((row) => rows.height(row)))}px`;
      this.observer.observe(chunk);
      return chunk;
    });
    fill(this.element, rows.count > 0 ? this.chunks : html("p", "empty", whenEmpty));
    this.element.scrollTop = 0;
    this.drawChunk(0);
  }

  /** Scrolls to a row and returns it. */
  reveal(index: number, block: ScrollLogicalPosition = "nearest"): Element | undefined {
    const chunk = Math.floor(index / ROWS_PER_CHUNK);
    // Its neighbours get their true heights now, so that the row stays where it is put.
    for (const near of [chunk - 1, chunk, chunk + 1]) this.drawChunk(near);
    const row = this.chunks[chunk]?.children[index % ROWS_PER_CHUNK];
    row?.scrollIntoView({ block });
    return row;
  }

  /** Scrolls to a row, and makes it the only one that is marked as chosen. */
  choose(index: number): Element | undefined {
    for (const row of this.element.querySelectorAll(".chosen")) row.classList.remove("chosen");
    const row = this.reveal(index);
    row?.classList.add("chosen");
    return row;
  }

  private indices(chunk: number): number[] {
    const start = chunk * ROWS_PER_CHUNK;
    return range(start, Math.min(start + ROWS_PER_CHUNK, this.rows?.count ?? 0));
  }

  private update({ target, isIntersecting }: IntersectionObserverEntry): void {
    const index = Number(target.getAttribute("data-chunk"));
    if (this.chunks[index] !== target) return;
    if (isIntersecting) this.drawChunk(index);
    else if (this.isFarAway(at(this.chunks, index))) {
      at(this.chunks, index).style.height = `${target.getBoundingClientRect().height}px`;
      target.replaceChildren();
    }
  }

  /** The observer's report may be older than a `reveal`, so this looks again. */
  private isFarAway(chunk: HTMLElement): boolean {
    if (!chunk.hasChildNodes() || chunk.contains(document.activeElement)) return false;
    const [own, view] = [chunk.getBoundingClientRect(), this.element.getBoundingClientRect()];
    return own.bottom < view.top || own.top > view.bottom;
  }

  private drawChunk(index: number): void {
    const { rows } = this;
    const chunk = this.chunks[index];
    if (!rows || !chunk || chunk.hasChildNodes()) return;
    fill(
      chunk,
      this.indices(index).map((row) => rows.draw(row)),
    );
    chunk.style.height = "";
  }
}
