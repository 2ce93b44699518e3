"""Play seeded random mixes into xterm and into our emulator, and shrink any that differ.

Build the command first: cargo build --features cli
"""

import argparse
import json
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from mixes import Mixer
from xterm import Screen, Style, UnreadableError, Xterm, cell_widths, start_display

SIZES = [(10, 5), (13, 6), (20, 4)]
MARKING = {"reverse", "underline", "strike"}

Picture = tuple[list[int], list[str], dict[tuple[int, int], Style]]


def picture(screen: Screen) -> Picture:
    """What can be seen of a screen, in a form to compare."""
    lines = [unicodedata.normalize("NFC", line) for line in screen["lines"]]
    styles: dict[tuple[int, int], Style] = {}
    for run in screen["styles"]:
        line = lines[run["row"]]
        cells = "".join(c * width for c, width in zip(line, cell_widths(line), strict=True))
        for col in range(run["col"], run["col"] + run["len"]):
            if cells[col : col + 1].strip(" ") or MARKING.intersection(run["attrs"]):
                styles[run["row"], col] = (run["fg"], run["bg"], sorted(run["attrs"]))
            elif run["bg"] is not None:
                styles[run["row"], col] = (None, run["bg"], [])
    return screen["cursor"], lines, styles


def shrink(operations: list[bytes], differs: Callable[[bytes], bool]) -> bytes:
    """Leave out operations for as long as the difference stays."""
    step = len(operations) // 2
    while step:
        before, start = len(operations), 0
        while start < len(operations):
            fewer = operations[:start] + operations[start + step :]
            if differs(b"".join(fewer)):
                operations = fewer
            else:
                start += step
        step = step // 2 if step > 1 or len(operations) == before else 1
    return b"".join(operations)


class Comparison:
    """xterm and our emulator, at one size."""

    def __init__(self, stack: ExitStack, display: str, command: str, size: tuple[int, int]) -> None:
        self.display, self.command, self.size = display, command, size
        self.xterm = Xterm(stack, display, *size)

    def ours(self, output: bytes) -> Screen:
        with tempfile.NamedTemporaryFile() as file:
            file.write(output)
            file.flush()
            size = "{}x{}".format(*self.size)
            argv = [self.command, "render", file.name, "--size", size, "--format", "json"]
            screen: Screen = json.loads(subprocess.check_output(argv))
        return screen

    def differs(self, output: bytes) -> bool:
        self.xterm.wipe()
        try:
            return picture(self.xterm.screen_after(output)) != picture(self.ours(output))
        except UnreadableError:
            return False

    def confirm(self, output: bytes) -> Screen | None:
        """The screen of a new xterm, if that differs from ours too."""
        with ExitStack() as stack:
            try:
                theirs = Xterm(stack, self.display, *self.size).screen_after(output)
            except UnreadableError:
                return None
        return theirs if picture(theirs) != picture(self.ours(output)) else None


def report(name: str, output: bytes, theirs: Screen, ours: Screen) -> None:
    print(name, repr(output.decode(errors="backslashreplace")).replace("\\x1b", "\\e"))
    pictures = {"xterm": picture(theirs), "ours ": picture(ours)}
    for (who, (cursor, lines, styles)), other in zip(pictures.items(), (ours, theirs), strict=True):
        odd = [item for item in styles.items() if item not in picture(other)[2].items()]
        print(f"  {who} {cursor} {lines} {odd[:3] or ''}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", default="target/debug/tui-harness")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=1000, help="how many mixes")
    parser.add_argument("--stop-after", type=int, default=10, help="how many differences")
    parser.add_argument("--without", nargs="*", default=[], help="families to leave out")
    parser.add_argument("--save", type=Path, help="a folder for the differences, as fixtures")
    args = parser.parse_args()
    found = played = 0
    with ExitStack() as stack:
        display = start_display(stack)
        comparisons = [Comparison(stack, display, args.command, size) for size in SIZES]
        while played < args.count and found < args.stop_after:
            seed = args.seed + played
            played += 1
            comparison = comparisons[seed % len(SIZES)]
            operations = Mixer(seed, *comparison.size).mix(args.without)
            if not comparison.differs(b"".join(operations)):
                continue
            output = shrink(operations, comparison.differs)
            if theirs := comparison.confirm(output):
                found += 1
                name = "seed-{}.{}x{}".format(seed, *comparison.size)
                report(name, output, theirs, comparison.ours(output))
                if args.save:
                    text = json.dumps(theirs, ensure_ascii=False, separators=(",", ":"))
                    args.save.mkdir(parents=True, exist_ok=True)
                    (args.save / f"{name}.bin").write_bytes(output)
                    (args.save / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    print(f"{found} of {played} mixes differ")
    return int(found > 0)


if __name__ == "__main__":
    sys.exit(main())
