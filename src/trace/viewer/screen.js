// Draws one screen: its cells, cursor, changed cells and click point.
import { BLANK, cellsOf, colorsOf, trace } from "./data.js";
import { byId, fill, make, withVariables } from "./dom.js";
import { drawImage } from "./images.js";

/** @import { Run, Screen, Style } from "./data.js" */
/** @typedef {{row: number, col: number, n: number}} Span */

/** The least and greatest width of a cell, in pixels. */
const CELL_WIDTHS = { min: 4, max: 11 };
/** The room that the window's frame takes, in pixels. */
const WINDOW_FRAME = { width: 40, height: 38 };
/** A cell's height over its width. At this ratio, box-drawing characters join. */
const CELL_RATIO = 1.93;

/** @type {Record<string, string>} */
const UNDERLINES = { Single: "solid", Double: "double", Curly: "wavy", Dotted: "dotted", Dashed: "dashed" };

/**
 * @param {Screen} screen
 * @param {Span[]} changes
 * @param {[number, number] | undefined} point
 */
export function drawScreen(screen, changes, point) {
  const { fg, bg } = colorsOf({}, screen);
  withVariables(byId("window"), { fg, bg, cols: screen.width });
  byId("window-title").textContent = screen.title || trace.command;
  fitCells(screen);
  const rows = screen.rows.map((row) => make("div", "", ...trace.rows[row].flatMap((run) => drawRun(run, screen))));
  fill(byId("screen"), rows);

  const marks = changes.map((span) => withVariables(make("div", "change"), span));
  if (screen.cursorVisible) {
    const [row, col] = screen.cursor;
    marks.push(withVariables(make("div", `cursor ${screen.cursorShape}`), { row, col }));
  }
  if (point) marks.push(withVariables(make("div", "point"), { row: point[0], col: point[1] }));
  fill(byId("overlay"), [...(screen.images ?? []).map(drawImage), ...marks]);
}

/**
 * Chooses the largest cell, in whole device pixels, with which `screen` fits the stage.
 * @param {Screen} screen
 */
function fitCells(screen) {
  const stage = byId("stage").getBoundingClientRect();
  const fitting = Math.min(
    (stage.width - WINDOW_FRAME.width) / screen.width,
    (stage.height - WINDOW_FRAME.height) / screen.rows.length / CELL_RATIO,
    CELL_WIDTHS.max,
  );
  /** @type {(length: number) => number} */
  const snap = (length) => Math.floor(length * devicePixelRatio) / devicePixelRatio;
  const width = snap(Math.max(fitting, CELL_WIDTHS.min));
  const glass = withVariables(byId("glass"), { w: `${width}px`, h: `${snap(width * CELL_RATIO)}px` });
  glass.style.fontSize = `${width / advanceOf(glass)}px`;
}

/**
 * The width of a character in the font of `element`, as a share of the font's size.
 * @param {HTMLElement} element
 * @returns {number}
 */
function advanceOf(element) {
  const context = make("canvas").getContext("2d");
  if (!context) return 0.6;
  context.font = `1000px ${getComputedStyle(element).fontFamily}`;
  return context.measureText("0").width / 1000;
}

/**
 * Anything but ASCII may come from another font, so each such cell gets a box of its own.
 * @param {Run} run
 * @param {Screen} screen
 * @returns {HTMLElement[]}
 */
function drawRun([style, width, cells], screen) {
  const pieces = typeof cells === "string" ? (cells.match(/[ -~]+|[^]/gu) ?? []) : cells;
  return pieces.map((text) => {
    const ascii = /^[ -~]+$/.test(text);
    const span = make("span", ascii ? "" : "glyph", text);
    applyStyle(span, trace.styles[style], screen);
    return withVariables(span, { n: ascii ? text.length : width });
  });
}

/**
 * @param {HTMLElement} span
 * @param {Style} style
 * @param {Screen} screen
 */
function applyStyle(span, style, screen) {
  const { fg, bg, underline } = colorsOf(style, screen);
  const attrs = style.attrs ?? [];
  span.classList.add(...attrs);
  span.style.color = fg;
  if (style.bg !== undefined || attrs.includes("reverse")) span.style.background = bg;
  const lines = [
    style.underline && "underline",
    attrs.includes("strike") && "line-through",
    attrs.includes("overline") && "overline",
  ].filter(Boolean);
  if (lines.length > 0) {
    span.style.textDecoration = `${lines.join(" ")} ${UNDERLINES[style.underline ?? "Single"]} ${underline}`;
  }
}

/**
 * The runs of cells of `screen` whose text or style is not as on `base`.
 * @param {Screen} base
 * @param {Screen} screen
 * @returns {Span[]}
 */
export function changedCells(base, screen) {
  /** @type {Span[]} */
  const spans = [];
  screen.rows.forEach((id, row) => {
    if (id === base.rows[row]) return;
    const [old, now] = [cellsOf(base.rows[row]), cellsOf(id)];
    for (let col = 0; col < screen.width; col++) {
      const [a, b] = [old[col] ?? BLANK, now[col] ?? BLANK];
      if (a.text === b.text && a.style === b.style) continue;
      const last = spans.at(-1);
      if (last?.row === row && last.col + last.n === col) last.n++;
      else spans.push({ row, col, n: 1 });
    }
  });
  return spans;
}

/**
 * The position, text and style of the cell under the pointer.
 * @param {Screen} screen
 * @param {MouseEvent} event
 * @returns {string}
 */
export function describeCell(screen, event) {
  const box = byId("screen").getBoundingClientRect();
  const row = Math.floor(((event.clientY - box.top) / box.height) * screen.rows.length);
  const col = Math.floor(((event.clientX - box.left) / box.width) * screen.width);
  const { text, style } = cellsOf(screen.rows[row])[col] ?? BLANK;
  const facts = Object.entries(style).map(([name, value]) => (Array.isArray(value) ? value.join(" ") : `${name} ${value}`));
  return [`row ${row}, col ${col}`, JSON.stringify(text), ...facts].join(" · ");
}
