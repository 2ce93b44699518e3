"""Ask a real xterm what it shows after some output. Needs `xterm` and `Xvfb`.

The result has the form that fixtures/screens/README.md describes.
"""

import os
import re
import select
import subprocess
import tempfile
import tty
import unicodedata
from contextlib import ExitStack
from itertools import groupby
from typing import TypedDict

PATIENCE = 30  # seconds
SETTINGS = (
    "locale:false utf8:2 combiningChars:5 directColor:true boldColors:false printAttributes:0 "
    "printerExtent:true printerAutoClose:true printerFormFeed:true printerNewLine:true"
)
ATTRIBUTES = {
    "bold": {"1"},
    "dim": {"2"},
    "italic": {"3"},
    "underline": {"4", "21"},
    "blink": {"5"},
    "reverse": {"7"},
    "strike": {"9"},
}
SECOND_CELL = "\uffff"  # how the printer writes the right half of a wide character
# A hard reset leaves the alternate screen's text, both saved cursors and a few switches alone.
# Scrolling empties a screen as erasing does not: it leaves cells that were never written.
WIPE = b"\x1bc\x1b[?47h\x1b[999S\x1b7\x1b[?47l\x1b[999S\x1b7\x1b[?40;41;42l\x1b[0*x"

Color = int | str | None
Style = tuple[Color, Color, list[str]]


class Run(TypedDict):
    row: int
    col: int
    len: int
    fg: Color
    bg: Color
    attrs: list[str]


class Screen(TypedDict):
    cols: int
    rows: int
    cursor: list[int]
    lines: list[str]
    styles: list[Run]


class UnreadableError(Exception):
    """xterm's screen cannot be put into text, as when it holds half of a wide character."""


def launch(stack: ExitStack, argv: list[str], fd: int, env: dict[str, str]) -> None:
    """Start a program that takes `fd` over and is ended with `stack`."""
    child = subprocess.Popen(argv, pass_fds=[fd], env=env, stderr=subprocess.DEVNULL)
    stack.enter_context(child)
    stack.callback(child.terminate)
    os.close(fd)


def start_display(stack: ExitStack) -> str:
    """Start a private X server and return its name."""
    ours, theirs = os.pipe()
    argv = ["Xvfb", "-displayfd", str(theirs), "-nolisten", "tcp", "-noreset"]
    launch(stack, [*argv, "-screen", "0", "1280x1024x24"], theirs, dict(os.environ))
    with open(ours, encoding="ascii") as announcement:
        return ":" + announcement.readline().strip()


def read_until(fd: int, end: bytes, send: bytes = b"") -> bytes:
    """Write `send`, and read until what has come ends with `end`."""
    received = b""
    while send or not received.endswith(end):
        can_read, can_write, _ = select.select([fd], [fd] if send else [], [], PATIENCE)
        if not can_read and not can_write:
            raise TimeoutError("xterm has stopped answering")
        if can_write:
            send = send[os.write(fd, send) :]
        if can_read:
            more = os.read(fd, 1 << 16)
            if not more:
                raise EOFError("xterm has ended")
            received += more
    return received


def cell_widths(line: str) -> list[int]:
    """The columns that each character of `line` takes."""
    return [
        0
        if unicodedata.category(c) in ("Mn", "Me")
        else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in line
    ]


def text_of(printed: str) -> str:
    """One row of the printer's output as plain text."""
    text = printed.replace(SECOND_CELL, "")
    shape = "".join(
        "t" if c == SECOND_CELL else ("", "n", "w")[width]
        for c, width in zip(printed, cell_widths(printed), strict=True)
    )
    if not re.fullmatch("(n|wt)*", shape):
        raise UnreadableError(f"half of a wide character in {printed!r}")
    return text.rstrip(" ")


def style_of(report: str) -> Style:
    """One cell's reply to XTREPORTSGR."""
    codes = report.split(";")
    colors: list[Color] = [None, None]
    for code in codes:
        first, *rest = (int(part or 0) for part in code.split(":"))
        ground = int(40 <= first <= 48 or first >= 100)
        if any(part > 255 for part in rest):
            raise UnreadableError("a cell has no valid colour")
        if rest:
            colors[ground] = rest[1] if rest[0] == 5 else "#" + bytes(rest[-3:]).hex()
        elif first >= 30:
            colors[ground] = first % 10 + (8 if first >= 90 else 0)
    names = [name for name, known in ATTRIBUTES.items() if known.intersection(codes)]
    return colors[0], colors[1], names


class Xterm:
    """One xterm window, which lives as long as `stack`."""

    def __init__(self, stack: ExitStack, display: str, cols: int, rows: int) -> None:
        self.cols, self.rows = cols, rows
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        os.mkfifo(f"{folder}/paper")
        self.paper = os.open(f"{folder}/paper", os.O_RDWR)
        theirs, self.tty = os.openpty()
        for fd in (self.paper, self.tty):
            stack.callback(os.close, fd)
        tty.setraw(self.tty)
        os.set_blocking(self.tty, False)
        argv = ["xterm", "-class", "Reference", "-name", "reference", "-geometry", f"{cols}x{rows}"]
        for setting in [*SETTINGS.split(), f"printerCommand:cat >{folder}/paper"]:
            argv += ["-xrm", "*" + setting]
        env = {"DISPLAY": display, "HOME": folder, "LANG": "C.UTF-8", "PATH": os.environ["PATH"]}
        launch(stack, [*argv, f"-S{os.ttyname(self.tty)}/{theirs}"], theirs, env)
        read_until(self.tty, b"\n")  # the window's id
        tty.setraw(self.tty)

    def send(self, output: bytes) -> str:
        """Play `output` to its end, and return the replies."""
        fence = b"\x1b[?54321"
        return read_until(self.tty, fence + b";0$y", output + fence + b"$p").decode("latin-1")

    def wipe(self) -> None:
        """Come as near to a new window as possible, which is far quicker than opening one."""
        self.send(WIPE)

    def screen_after(self, output: bytes) -> Screen:
        """Play `output` and read the screen back."""
        self.send(output + b"\x18")
        row, col = re.findall(r"\$u(\d+);(\d+)", self.send(b"\x1b[1$w"))[-1]
        cells = [(r, c) for r in range(1, self.rows + 1) for c in range(1, self.cols + 1)]
        queries = "".join(f"\x1b[{r};{c};{r};{c}#|" for r, c in cells)
        replies = self.send(b"\x1b[?6;69l\x1b[r\x1b[i" + queries.encode())
        try:
            printed = read_until(self.paper, b"\f").decode()
        except UnicodeDecodeError as error:
            raise UnreadableError("a cell holds no Unicode character") from error
        styles = [style_of(report) for report in re.findall(r"\[([\d;:]*)m", replies)]
        if len(styles) != len(cells):
            raise UnreadableError("a cell has no valid style")
        runs: list[Run] = []
        for index in range(self.rows):
            start = 0
            for (fg, bg, attrs), same in groupby(styles[index * self.cols :][: self.cols]):
                count = len(list(same))
                if (fg, bg, attrs) != (None, None, []):
                    runs.append(Run(row=index, col=start, len=count, fg=fg, bg=bg, attrs=attrs))
                start += count
        return Screen(
            cols=self.cols,
            rows=self.rows,
            cursor=[int(row) - 1, int(col) - 1],
            lines=[text_of(line) for line in printed.split("\n")[:-1]],
            styles=runs,
        )
