// Draws the images of a screen.
import { trace } from "./data.js";
import { make, withVariables } from "./dom.js";

/** @import { Image } from "./data.js" */

/**
 * A layer over the whole screen that shows the picture only in the cells that it covers.
 * @param {Image} image
 * @returns {HTMLElement}
 */
export function drawImage({ picture, frame, spans, label }) {
  const source = trace.pictures?.[picture];
  const content = source ? Object.assign(make("img"), { src: source, alt: label }) : make("div", "", `${label} (left out)`);
  const [left, top, width, height] = frame;
  const layer = make("div", "image", withVariables(content, { left, top, width, height }));
  /** @type {(row: number, col: number) => string} */
  const corner = (row, col) => `calc(${col} * var(--w)) calc(${row} * var(--h))`;
  // Each rectangle is reached from the origin and left for it, along a line that has no area.
  const outline = spans.flatMap(([row, start, end]) => [
    corner(0, 0), corner(row, start), corner(row, end), corner(row + 1, end), corner(row + 1, start), corner(row, start),
  ]);
  layer.style.clipPath = `polygon(${outline.join(",")})`;
  return layer;
}
