import { remember } from "../util";

/** The size of all text in drawings, as in styles/drawings.css. */
const FONT_SIZE = 14;

const widths = new Map<string, number>();
const canvas = document.createElement("canvas").getContext("2d");

/** The width of one line of text in a drawing, in pixels. */
export function textWidth(text: string): number {
  return remember(widths, text, () => {
    if (!canvas) return text.length * FONT_SIZE * 0.6;
    if (widths.size === 0) {
      canvas.font = `${FONT_SIZE}px ${getComputedStyle(document.body).getPropertyValue("--mono")}`;
    }
    return canvas.measureText(text).width;
  });
}
