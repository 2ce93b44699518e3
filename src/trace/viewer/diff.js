// The difference between a stored snapshot and the actual one.
import { counted, fill, make } from "./dom.js";

/** The equal lines shown on each side of a change. */
const CONTEXT_LINES = 2;
/** The most pairs of lines compared. Beyond it, lines are only compared with their opposites. */
const MAX_LINE_PAIRS = 4_000_000;

/**
 * @param {string} expected
 * @param {string} actual
 * @returns {HTMLElement}
 */
export function difference(expected, actual) {
  const [old, now] = [expected, actual].map((text) => text.trimEnd().split(/\r?\n/));
  const lines = [make("div", "legend", make("span", "removed", "expected"), make("span", "added", "actual"))];
  /** @type {string[]} */
  let equal = [];
  let [i, j] = [0, 0];
  for (const [nextI, nextJ] of [...commonLines(old, now), [old.length, now.length]]) {
    const [removed, added] = [old.slice(i, nextI), now.slice(j, nextJ)];
    if (removed.length + added.length > 0) {
      lines.push(...context(equal, lines.length > 1, true));
      removed.forEach((line, index) => lines.push(changedLine("removed", line, added[index])));
      added.forEach((line, index) => lines.push(changedLine("added", line, removed[index])));
      equal = [];
    }
    if (nextI < old.length) equal.push(old[nextI]);
    [i, j] = [nextI + 1, nextJ + 1];
  }
  const diff = make("div", "diff");
  fill(diff, [...lines, ...context(equal, true, false)]);
  return diff;
}

/**
 * The indexes of a longest run of lines that both have in order. Screens of one height keep their
 * rows in place, so there a line is only matched with its opposite.
 * @param {string[]} old
 * @param {string[]} now
 * @returns {number[][]}
 */
function commonLines(old, now) {
  if (old.length === now.length || old.length * now.length > MAX_LINE_PAIRS) {
    return old.flatMap((line, index) => (line === now[index] ? [[index, index]] : []));
  }
  const longest = Array.from({ length: old.length + 1 }, () => new Uint32Array(now.length + 1));
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = now.length - 1; j >= 0; j--) {
      longest[i][j] = old[i] === now[j] ? longest[i + 1][j + 1] + 1 : Math.max(longest[i + 1][j], longest[i][j + 1]);
    }
  }
  const pairs = [];
  for (let i = 0, j = 0; i < old.length && j < now.length; ) {
    if (old[i] === now[j]) pairs.push([i++, j++]);
    else if (longest[i + 1][j] >= longest[i][j + 1]) i++;
    else j++;
  }
  return pairs;
}

/**
 * Equal lines, of which only those near a change are shown.
 * @param {string[]} lines
 * @param {boolean} changeAbove
 * @param {boolean} changeBelow
 * @returns {HTMLDivElement[]}
 */
function context(lines, changeAbove, changeBelow) {
  const shown = lines.map((line) => make("div", "", line));
  const [head, tail] = [changeAbove ? CONTEXT_LINES : 0, changeBelow ? CONTEXT_LINES : 0];
  const hidden = lines.length - head - tail;
  if (hidden > 1) shown.splice(head, hidden, make("div", "gap", `⋯ ${counted(hidden, "equal line")}`));
  return shown;
}

/**
 * `line`, with a mark from its first to its last character that `other` does not share.
 * @param {string} className
 * @param {string} line
 * @param {string | undefined} other
 * @returns {HTMLDivElement}
 */
function changedLine(className, line, other) {
  if (other === undefined) return make("div", className, line);
  const [a, b] = [[...line], [...other]];
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const [start, middle, end] = [a.slice(0, head), a.slice(head, a.length - tail), a.slice(a.length - tail)];
  return make("div", className, start.join(""), make("mark", "", middle.join("")), end.join(""));
}
