#!/usr/bin/env python3
"""List the public API, one sorted line an item, from the HTML that rustdoc wrote.

Usage: scripts/public_api.py target/doc/tui_harness > docs/public-api.txt
"""

import html
import re
import sys
from collections.abc import Iterator
from pathlib import Path

KINDS = ("struct", "enum", "fn", "macro", "type", "trait", "constant")
# The automatic traits that callers rely on. The others change with the compiler.
AUTO_TRAITS = re.compile(r"impl(<.*?>)? !?(Send|Sync) for ")
HEADER = re.compile(r'<h([34]) class="code-header">(.*?)</h\1>', re.DOTALL)


def plain(markup: str) -> str:
    """The text of a signature, on one line."""
    markup = re.sub(r'<summary class="hideme">.*?</summary>', "", markup)
    markup = re.sub(r'<a [^>]*class="tooltip".*?</a>', "", markup)
    text = html.unescape(re.sub(r"<[^>]+>", "", markup.replace("<div", " <div")))
    text = " ".join(text.split())
    return text.replace("( ", "(").replace(", )", ")")


def section(page: str, name: str) -> list[tuple[str, str]]:
    """The level and text of each signature under one heading."""
    found = re.search(
        rf'<h2 id="{name}" class="section-header">(.*?)(<h2 id="[a-z-]+" class="section-header"|$)',
        page,
        re.DOTALL,
    )
    return [(level, plain(text)) for level, text in HEADER.findall(found[1])] if found else []


def items(path: Path, name: str) -> Iterator[str]:
    """The lines for one page."""
    page = path.read_text(encoding="utf-8")
    declaration = re.search(r'<pre class="rust item-decl">(.*?)</pre>', page, re.DOTALL)
    if declaration:
        yield f"{name}: {plain(declaration[1])}"
    for level, text in section(page, "implementations"):
        if level == "4":
            yield f"{name}: {text}"
    for level, text in section(page, "trait-implementations"):
        if level == "3" and "StructuralPartialEq" not in text:
            yield f"{name}: {text}"
    for _, text in section(page, "synthetic-implementations"):
        if AUTO_TRAITS.match(text):
            yield f"{name}: {text}"


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    root = Path(sys.argv[1])
    lines: set[str] = set()
    for kind in KINDS:
        for path in root.rglob(f"{kind}.*.html"):
            name = "::".join([*path.parent.relative_to(root).parts, path.name.split(".")[1]])
            lines.update(items(path, name))
    if not lines:
        print(f"no rustdoc pages under {root}", file=sys.stderr)
        return 1
    print("\n".join(sorted(lines)))
    return 0


if __name__ == "__main__":
    sys.exit(main())
