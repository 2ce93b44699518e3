// The strip at the top: thumbnails, a bar for each step, and the scrubber.
import { colorsOf, trace } from "./data.js";
import { byId, fill, make } from "./dom.js";

/** @import { Screen } from "./data.js" */

/** About how wide a thumbnail is, in pixels. */
const THUMBNAIL_WIDTH = 84;

/**
 * Where each time at which something happened lies, from 0 to 1. A gap grows with the logarithm
 * of its length, so that a timeout of seconds leaves room for keys that took microseconds.
 */
const places = (() => {
  const times = [...trace.screens.map(({ at }) => at), ...trace.entries.flatMap(({ at, end }) => [at, end ?? at])];
  times.sort((a, b) => a - b);
  let length = 0;
  const lengths = times.map((time, index) => (length += Math.log1p((time - (times[index - 1] ?? time)) * 10)));
  return new Map(times.map((time, index) => [time, lengths[index] / (length || 1)]));
})();

/** @type {(time: number) => number} */
const placeOf = (time) => places.get(time) ?? 0;

/**
 * The screen that is shown at a place on the timeline.
 * @param {number} place
 * @returns {number}
 */
function screenAtPlace(place) {
  return Math.max(0, trace.screens.findLastIndex(({ at }) => placeOf(at) <= place));
}

const scrubber = /** @type {HTMLInputElement} */ (byId("scrubber"));

/** @param {(screen: number, place: number) => void} onScrub */
export function buildTimeline(onScrub) {
  const bars = trace.entries.map(({ kind, failed, at, end }) => {
    const bar = make("div", `${kind} ${failed ? "failed" : ""}`);
    bar.style.left = `${placeOf(at) * 100}%`;
    bar.style.width = `${(placeOf(end ?? at) - placeOf(at)) * 100}%`;
    return bar;
  });
  fill(byId("bars"), bars);
  scrubber.addEventListener("input", () => onScrub(screenAtPlace(scrubber.valueAsNumber), scrubber.valueAsNumber));
  new ResizeObserver(drawFilm).observe(byId("film"));
}

/**
 * @param {number} entry The selected one.
 * @param {number} time Where the playhead goes.
 * @param {number} [place] Where it goes instead, while it is dragged.
 */
export function markTimeline(entry, time, place = placeOf(time)) {
  [...byId("bars").children].forEach((bar, index) => bar.classList.toggle("selected", index === entry));
  byId("playhead").style.left = `${place * 100}%`;
  scrubber.valueAsNumber = place;
}

function drawFilm() {
  const count = Math.max(1, Math.round(byId("film").clientWidth / THUMBNAIL_WIDTH));
  const screens = Array.from({ length: count }, (_, index) => trace.screens[screenAtPlace((index + 1) / count)]);
  fill(byId("film"), screens.map(thumbnail));
}

/**
 * The screen with a dash for each character.
 * @param {Screen} screen
 * @returns {HTMLCanvasElement}
 */
function thumbnail(screen) {
  const canvas = make("canvas");
  [canvas.width, canvas.height] = [THUMBNAIL_WIDTH * 2, THUMBNAIL_WIDTH];
  canvas.style.background = colorsOf({}, screen).bg;
  const context = canvas.getContext("2d");
  if (!context) return canvas;
  context.scale(canvas.width / screen.width, canvas.height / screen.rows.length);
  screen.rows.forEach((id, row) => {
    let col = 0;
    for (const [style, width, cells] of trace.rows[id]) {
      const { fg, bg } = colorsOf(trace.styles[style], screen);
      const texts = [...cells];
      context.fillStyle = bg;
      context.fillRect(col, row, texts.length * width, 1);
      context.fillStyle = fg;
      for (const text of texts) {
        if (text === "│") context.fillRect(col + 0.35, row, 0.3, 1);
        else if (text === "─") context.fillRect(col, row + 0.42, 1, 0.16);
        else if (text !== " ") context.fillRect(col, row + 0.28, width, 0.44);
        col += width;
      }
    }
  });
  return canvas;
}
