"""Seeded random mixes of everything that changes the screen."""

from collections.abc import Callable
from random import Random

E = "\x1b"
CSI = "\x1b["
WORDS = ["a", "to", "fox", "quick ", "x y z", "0123456789", "#lqk~", "é", "Ω─┼"]
WIDE = ["漢", "日本語", "😀", "한글", "aあb", "e\u0301", "q\u0323\u0307", "漢\u0301"]
SGR = (
    "0 0 1 2 3 4 5 7 9 21 22 23 24 25 27 29 31 36 39 41 44 49 92 103 "
    "38;5;200 48;5;17 38;2;1;2;3 48;2;9;8;7"
)
BAD_UTF8 = [b"\xff", b"\x80", b"\xc3x", b"\xe6\xbcx", b"\xed\xa0\x80", b"\xc2\x85", b"\xc2\x9b"]


class Mixer:
    """Makes operations for a screen of one size."""

    def __init__(self, seed: int, cols: int, rows: int) -> None:
        self.random = Random(seed)
        self.cols, self.rows = cols, rows

    def any(self, words: str) -> str:
        return self.random.choice(words.split())

    def number(self, most: int) -> str:
        """Mostly from 1 to `most`; now and then empty, 0 or too large."""
        if self.random.random() < 0.15:
            return self.random.choice(["", "", "0", str(most + 1), "99"])
        return str(self.random.randint(1, most))

    def span(self, most: int) -> list[str]:
        ends = [self.number(most), self.number(most)]
        if self.random.random() < 0.85 and all(ends):
            ends.sort(key=int)
        return ends

    def count(self, finals: str) -> str:
        most = self.random.choice([2, 3, self.cols])
        return CSI + self.number(most) + self.any(finals).replace("_", " ")

    def place(self) -> str:
        return f"{self.number(self.rows)};{self.number(self.cols)}"

    def area(self) -> str:
        (top, bottom), (left, right) = self.span(self.rows), self.span(self.cols)
        # In origin mode xterm adds the margins twice to a corner that is left out.
        return f"{int(top or 1) or 1};{int(left or 1) or 1};{bottom};{right}"

    def corner(self) -> str:
        return f"{self.random.randint(1, self.rows + 1)};{self.random.randint(1, self.cols + 1)}"

    def mode(self, modes: str) -> str:
        return CSI + self.any(modes) + self.any("h h l")

    def styles(self, codes: str) -> str:
        return ";".join(self.any(codes) for _ in range(self.random.randint(1, 3)))

    def text(self) -> str:
        return self.random.choice(WORDS)

    def double_row(self) -> str:
        """A double row that lasts for one edit: xterm wraps on at half width after such a row."""
        edit = self.any("x x \t") + self.count("C D I K X @ P")
        return f"{CSI}{self.place()}H{E}{self.any('#3 #4 #6')}{edit}{E}#5"

    def families(self) -> dict[str, list[Callable[[], str | bytes]]]:
        """The operations by name of their family. `basic` is in every mix."""
        return {
            "basic": [
                self.text,
                self.text,
                self.text,
                lambda: self.text() + self.text(),
                lambda: f"{CSI}{self.place()}{self.any('H f')}",
                lambda: f"{CSI}{self.number(self.rows)};{self.cols - 1}H{self.text()[:2]}",
                lambda: self.random.choice(["\r", "\n", "\r\n", "\b", "\t", "\v"]),
                lambda: self.count("A B C D E F G ` a d e"),
                lambda: f"{CSI}{self.styles(SGR)}m",
            ],
            "edit": [
                lambda: self.count("@ P X L M"),
                lambda: CSI + self.any("K 0K 1K 2K J 1J 2J 3J"),
            ],
            "scroll": [
                lambda: f"{CSI}{';'.join(self.span(self.rows))}r",
                lambda: self.count("S S T T ^"),
                lambda: E + self.any("D E M M D E M l m"),
            ],
            "margins": [
                lambda: f"{CSI}?69h{CSI}{';'.join(self.span(self.cols))}s",
                lambda: self.mode("?69 ?6"),
            ],
            "modes": [lambda: self.mode("?6 ?7 ?7 ?45 ?45 4 4 20 ?41")],
            "wide": [lambda: self.random.choice(WIDE)] * 3,
            "tabs": [lambda: self.count("I Z"), lambda: E + self.any("H H [g [3g")],
            "charsets": [
                lambda: E + self.any("( ) * +") + self.any("0 0 B A < > K"),
                lambda: self.any(f"\x0e \x0f {E}n {E}o {E}Nq {E}Oq {CSI}?42h"),
            ],
            "repeat": [lambda: self.text() + self.count("b"), lambda: self.count("b")],
            "protection": [
                lambda: E + self.any('[1"q [1"q [0"q [2"q V W'),
                lambda: f"{CSI}?{self.any('0 1 2')}{self.any('J K')}",
            ],
            "columns": [lambda: self.count("'} '~ _@ _A"), lambda: E + self.any("6 9")],
            "rectangles": [
                lambda: f"{CSI}{self.any('42 113 233 32 7')};{self.area()}$x",
                lambda: f"{CSI}{self.area()}${self.any('z {')}",
                lambda: f"{CSI}{self.area()};1;{self.corner()};1$v",
                lambda: f"{CSI}{self.area()};{self.styles('0 1 4 5 7 22 24 27')}${self.any('r t')}",
                lambda: f"{CSI}{self.any('0 1 2 2')}*x",
            ],
            "saving": [lambda: E + self.any("7 8 7 8 [s [u [?1048h [?1048l")],
            "screens": [lambda: self.mode("?47 ?1047 ?1049")],
            "resets": [lambda: E + self.any("[!p [!p c #8 #8 [?3l [?3h")],
            "double": [self.double_row],
            "bytes": [lambda: self.random.choice(BAD_UTF8), lambda: self.any("\x7f \x00 \x18")],
        }

    def mix(self, without: list[str]) -> list[bytes]:
        """20 to 60 operations from a few families, so that those meet often."""
        families = self.families()
        operations = families.pop("basic")
        names = [name for name in families if name not in without]
        chosen = self.random.sample(names, min(len(names), self.random.randint(2, 7)))
        for name in chosen:
            operations += families[name]
        made = [self.random.choice(operations)() for _ in range(self.random.randint(20, 60))]
        if "charsets" in chosen:
            # Under a shift, or with a set in G2, xterm takes UTF-8 apart into its bytes.
            # It also repeats a character of an upper set through the wrong table.
            made = [op for op in made if op.isascii() and op[-1:] != "b"]
        encoded = [op if isinstance(op, bytes) else op.encode() for op in made]
        if "rectangles" in chosen:
            # Its rectangle operations garble true colours.
            encoded = [op for op in encoded if b"8;2;" not in op]
        if "protection" in chosen:
            # It forgets protection in rows that wait to be painted. A new background paints them.
            encoded = [b"\x1b[#{\x1b[42m\x1b[49m\x1b[#}" + op for op in encoded]
        return encoded
