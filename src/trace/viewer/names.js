// What escape sequences mean, in words. Rows and columns count from 0, as in the tests.

/** @typedef {Record<string, string | undefined>} Names */

/** @type {Names} */
const CONTROLS = {
  "\x07": "BEL bell", "\b": "BS backspace", "\t": "HT tab", "\n": "LF line feed", "\v": "VT line feed",
  "\f": "FF line feed", "\r": "CR carriage return", "\x0e": "SO use character set G1", "\x0f": "SI use character set G0",
};

/** @type {Names} */
const ESCAPES = {
  7: "DECSC save the cursor", 8: "DECRC restore the cursor", "=": "DECKPAM application keypad",
  ">": "DECKPNM numeric keypad", D: "IND down, scrolling", E: "NEL next line", H: "HTS set a tab stop",
  M: "RI up, scrolling", c: "RIS reset", "(0": "SCS line drawing in G0", "(B": "SCS ASCII in G0",
  ")0": "SCS line drawing in G1", ")B": "SCS ASCII in G1", "#8": "DECALN fill with E", "\\": "ST end of string",
};

/**
 * By prefix, intermediates and final character. `#` stands for the first parameter, or 1.
 * @type {Names}
 */
const CSI = {
  "@": "ICH insert # blanks", A: "CUU up #", B: "CUD down #", C: "CUF right #", D: "CUB left #",
  E: "CNL down #, to the line's start", F: "CPL up #, to the line's start", I: "CHT forward # tabs",
  L: "IL insert # lines", M: "DL delete # lines", P: "DCH delete # characters", S: "SU scroll up #",
  T: "SD scroll down #", X: "ECH erase # characters", Z: "CBT back # tabs", b: "REP repeat # times",
  c: "DA1 query: device attributes", ">c": "DA2 query: terminal type", "=c": "DA3 query: unit id",
  g: "TBC clear tab stops", h: "SM set mode #", l: "RM reset mode #", ">m": "XTMODKEYS set key modifiers",
  "?m": "XTQMODKEYS query: key modifiers", n: "DSR query: status or cursor", "?n": "DECDSR query: status",
  "!p": "DECSTR soft reset", $p: "DECRQM query: mode #", "?$p": "DECRQM query: private mode #",
  " q": "DECSCUSR cursor shape", ">q": "XTVERSION query: name and version", r: "DECSTBM scroll region",
  s: "save the cursor, or set left and right margins", u: "SCORC restore the cursor",
  "?s": "XTSAVE save modes", "?r": "XTRESTORE restore modes", t: "XTWINOPS window operation #",
  ">u": "push kitty keyboard flags", "<u": "pop kitty keyboard flags", "=u": "set kitty keyboard flags",
  "?u": "query: kitty keyboard flags", "?S": "XTSMGRAPHICS query: graphics limits",
  "?J": "DECSED selective erase", "?K": "DECSEL selective erase in the line", $v: "DECCRA copy a rectangle",
  $x: "DECFRA fill a rectangle", $z: "DECERA erase a rectangle", "'}": "DECIC insert # columns",
  "'~": "DECDC delete # columns",
};

/** @type {Names} */
const PRIVATE_MODES = {
  1: "application cursor keys", 5: "reverse video", 6: "origin mode", 7: "autowrap", 9: "mouse presses",
  12: "cursor blinking", 25: "cursor", 47: "alternate screen", 69: "left and right margins",
  1000: "mouse clicks", 1002: "mouse drags", 1003: "mouse motion", 1004: "focus events",
  1005: "UTF-8 mouse", 1006: "SGR mouse", 1015: "urxvt mouse", 1016: "pixel mouse", 1047: "alternate screen",
  1048: "saved cursor", 1049: "alternate screen", 2004: "bracketed paste", 2026: "synchronized update",
  2027: "grapheme clusters", 2048: "resize reports",
};

/** @type {Names} */
const OSC = {
  0: "window title", 1: "icon name", 2: "window title", 4: "palette colour", 7: "working directory",
  8: "link", 10: "foreground colour", 11: "background colour", 12: "cursor colour", 52: "clipboard",
  104: "reset the palette", 112: "reset the cursor colour", 133: "shell mark", 1337: "iTerm2 image or command",
};

/** @type {Names} */
const SGR = {
  0: "reset", 1: "bold", 2: "dim", 3: "italic", 4: "underline", 5: "blink", 7: "reverse", 8: "hidden",
  9: "strike", 21: "double underline", 22: "not bold or dim", 23: "not italic", 24: "no underline",
  25: "no blink", 27: "not reverse", 28: "not hidden", 29: "no strike", 39: "default fg", 49: "default bg",
  53: "overline", 55: "no overline", 59: "default underline colour",
};

/** @type {Names} */
const SGR_TARGETS = { 38: "fg", 48: "bg", 58: "underline colour" };
const COLOR_NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

/**
 * Keys and replies: by prefix and final character, by number before `~`, or by character.
 * @type {Names}
 */
const INPUT = {
  A: "up", B: "down", C: "right", D: "left", H: "home", F: "end", P: "f1", Q: "f2", S: "f4", Z: "shift+tab",
  I: "focus gained", O: "focus lost", R: "reply: cursor position, or f3", n: "reply: status",
  t: "reply: window size", u: "kitty key", "?u": "reply: kitty keyboard flags",
  "?c": "reply: device attributes", ">c": "reply: terminal type", "?$y": "reply: private mode", $y: "reply: mode",
  "2~": "insert", "3~": "delete", "5~": "pageup", "6~": "pagedown", "15~": "f5", "17~": "f6", "18~": "f7",
  "19~": "f8", "20~": "f9", "21~": "f10", "23~": "f11", "24~": "f12", "27~": "modified key",
  "200~": "paste begins", "201~": "paste ends", M: "mouse report",
  "\r": "enter", "\t": "tab", "\x7f": "backspace", "\x1b": "esc", "\0": "ctrl+space",
};

/**
 * Splits a control sequence, given without its `ESC [`.
 * @param {string} body
 * @returns {{key: string, fields: string[], numbers: number[]}}
 */
function parseCsi(body) {
  const [, prefix, parameters, rest] = /^([<=>?]?)([\d;:]*)([^]*)$/.exec(body) ?? ["", "", "", ""];
  const fields = parameters.split(";");
  return { key: prefix + rest, fields, numbers: fields.map((field) => parseInt(field) || 0) };
}

/**
 * @param {string} token One control character or escape sequence that the app wrote.
 * @returns {string}
 */
export function nameOutput(token) {
  if (token.length === 1) return CONTROLS[token] ?? "";
  const body = token.slice(2);
  switch (token[1]) {
    case "[":
      return nameCsi(body);
    case "]":
      return `OSC ${OSC[parseInt(body)] ?? ""}`;
    case "_":
      return body.startsWith("G") ? "APC kitty graphics" : "APC";
    case "P":
      if (body.startsWith("$q")) return "DECRQSS query: a setting";
      if (body.startsWith("+q")) return "XTGETTCAP query: a capability";
      return /^[\d;]*q/.test(body) ? "DCS Sixel image" : "DCS";
    default:
      return ESCAPES[token.slice(1)] ?? "";
  }
}

/**
 * @param {string} body
 * @returns {string}
 */
function nameCsi(body) {
  const { key, fields, numbers } = parseCsi(body);
  const [first, second] = [numbers[0] || 1, numbers[1] || 1];
  switch (key) {
    case "H":
    case "f":
      return `CUP cursor to row ${first - 1}, col ${second - 1}`;
    case "G":
      return `CHA cursor to col ${first - 1}`;
    case "d":
      return `VPA cursor to row ${first - 1}`;
    case "J":
      return `ED erase ${["below", "above", "the screen", "the scrollback"][numbers[0]] ?? ""}`;
    case "K":
      return `EL erase ${["to the right", "to the left", "the line"][numbers[0]] ?? ""}`;
    case "m":
      return `SGR ${nameSgr(fields)}`;
    case "?h":
    case "?l": {
      const modes = numbers.map((mode) => PRIVATE_MODES[mode] ?? `mode ${mode}`).join(", ");
      return key === "?h" ? `DECSET ${modes} on` : `DECRST ${modes} off`;
    }
    default:
      return CSI[key]?.replace("#", String(first)) ?? "";
  }
}

/**
 * @param {string[]} fields
 * @returns {string}
 */
function nameSgr(fields) {
  const names = [];
  for (let field = fields.shift(); field !== undefined; field = fields.shift()) {
    const [code, ...parts] = field.split(":").map(Number);
    const [tens, hue] = [Math.floor(code / 10), COLOR_NAMES[code % 10]];
    if (SGR_TARGETS[code]) {
      const [space, ...values] = parts.length > 0 ? parts : fields.splice(0, fields[0] === "2" ? 4 : 2).map(Number);
      names.push(`${SGR_TARGETS[code]} ${space === 2 ? `rgb(${values.slice(-3).join(", ")})` : values[0]}`);
    } else if (hue && [3, 4, 9, 10].includes(tens)) {
      names.push(`${tens % 3 === 0 ? "fg" : "bg"} ${tens > 4 ? "bright " : ""}${hue}`);
    } else {
      names.push(SGR[field === "4:0" ? 24 : code] ?? field);
    }
  }
  return names.join(", ");
}

/**
 * @param {string} token One control character or escape sequence that the app was sent.
 * @returns {string}
 */
export function nameInput(token) {
  if (token.length === 1) return INPUT[token] ?? `ctrl+${String.fromCharCode(token.charCodeAt(0) + 64).toLowerCase()}`;
  if (token.length === 2) return `alt+${token[1]}`;
  if (!"[O".includes(token[1])) return "reply";
  const { key, numbers } = parseCsi(token.slice(2));
  if (key === "<M" || key === "<m") {
    const action = key === "<m" ? "release" : numbers[0] & 64 ? "wheel" : numbers[0] & 32 ? "motion" : "press";
    return `mouse ${action} at row ${numbers[2] - 1}, col ${numbers[1] - 1}`;
  }
  const name = INPUT[key === "~" ? `${numbers[0]}~` : key] ?? "";
  if (!name || name.startsWith("reply")) return name;
  const held = ["shift+", "alt+", "ctrl+", "meta+"].filter((_, bit) => ((numbers[1] || 1) - 1) & (1 << bit));
  return held.join("") + name;
}
