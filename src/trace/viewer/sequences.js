// The bytes of a step, cut into text and escape sequences.
import { trace } from "./data.js";
import { fill, formatTime, make } from "./dom.js";
import { nameInput, nameOutput } from "./names.js";

/** @import { Chunk, Entry } from "./data.js" */
/** @typedef {{at: number, direction: "in" | "out", text: string}} Token */

/** The most tokens listed for one step: the newest. */
const MAX_TOKENS = 2000;
/** The most characters shown of one token. */
const MAX_TOKEN_LENGTH = 300;

const CSI_PATTERN = /\x1b\[[0-?]*[ -/]*[@-~]/;
const STRING_PATTERN = /\x1b[\]P_^X][^\x07\x1b]*(?:\x07|\x1b\\)?/;
const TEXT_OR_CONTROL = /[^\x00-\x1f\x7f]+|[^]/;
const TOKEN_PATTERNS = {
  out: [CSI_PATTERN, STRING_PATTERN, /\x1b[ -/]*[0-~]/, TEXT_OR_CONTROL],
  in: [CSI_PATTERN, STRING_PATTERN, /\x1bO[@-~]|\x1b[ -~]/, TEXT_OR_CONTROL],
};

/**
 * @param {Entry} entry
 * @returns {HTMLElement[]}
 */
export function sequencesOf({ from, to }) {
  const chunks = trace.traffic.filter(([position]) => from <= position && position < to);
  const tokens = groupChunks(chunks).flatMap(tokenize);
  if (tokens.length === 0) return [make("p", "", "The trace holds no input or output for this step.")];
  const table = make("table", "sequences");
  fill(table, tokens.slice(-MAX_TOKENS).map(tokenRow));
  if (tokens.length <= MAX_TOKENS) return [table];
  return [make("p", "", `The last ${MAX_TOKENS} of ${tokens.length}.`), table];
}

/**
 * Joins neighbouring output, which may be cut inside a sequence. Each key stays by itself.
 * @param {Chunk[]} chunks
 * @returns {Chunk[][]}
 */
function groupChunks(chunks) {
  /** @type {Chunk[][]} */
  const groups = [];
  for (const chunk of chunks) {
    const last = groups.at(-1);
    if (chunk[2] === "out" && last?.[0][2] === "out") last.push(chunk);
    else groups.push([chunk]);
  }
  return groups;
}

/**
 * @param {Chunk[]} group
 * @returns {Token[]}
 */
function tokenize(group) {
  const direction = group[0][2];
  const pattern = new RegExp(TOKEN_PATTERNS[direction].map(({ source }) => source).join("|"), "g");
  const stream = group.map((chunk) => chunk[3]).join("");
  let [chunk, chunkEnd] = [0, group[0][3].length];
  return [...stream.matchAll(pattern)].map((match) => {
    while (match.index >= chunkEnd) chunkEnd += group[++chunk][3].length;
    return { at: group[chunk][1], direction, text: match[0] };
  });
}

/**
 * @param {Token} token
 * @returns {HTMLElement}
 */
function tokenRow({ at, direction, text }) {
  const isText = text >= " " && text !== "\x7f";
  const meaning = isText ? "text" : (direction === "in" ? nameInput : nameOutput)(text);
  const shown = JSON.stringify(text.slice(0, MAX_TOKEN_LENGTH)).replaceAll("\\u001b", "\\e").replace("\x7f", "\\x7f");
  return make(
    "tr",
    direction,
    make("td", "when", formatTime(at)),
    make("td", "direction", direction),
    make("td", isText ? "" : "escape", isText ? shown : shown.slice(1, -1)),
    make("td", "meaning", meaning),
  );
}
