"""Time and memory of `taktline check` on large .line files and on those beyond a limit; see docs/limits.md.

Run `python -m benchmarks.front_end [WORD...]`; with words, only the files whose title holds one of them.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.meter import metered
from benchmarks.solvers import TAKTLINE
from taktline_dsl import limits


def _operations(count: int) -> str:
    return "takt 100\n" + "".join(f"operation o{n} time {n % 40}.5 with face = f{n % 6}\n" for n in range(count))


def _plain(count: int) -> str:
    return _operations(count) + "".join(f"o{n} precedes o{n + 1}, o{n + 2}, o{n + 7}\n" for n in range(count - 7))


def _features(count: int) -> str:
    return "use std.holes\n" + "".join(f"feature h{n} = tapped_hole(face = f{n % 6})\n" for n in range(count // 2))


def _setups(count: int) -> str:
    def row(source: int) -> str:
        targets = (f"o{target} in {source * target % 17}" for target in range(count) if target != source)
        return f"setup from o{source} to {', '.join(targets)}\n"

    return _operations(count) + "".join(map(row, range(count)))


def _blocks(count: int) -> str:
    rows = (f"block b{n} cost {n % 90 + 9} does o{n % 100}, o{n * 7 % 100}, o{n * 13 % 100}\n" for n in range(count))
    return _operations(100) + "".join(rows)


def _doubling_templates() -> str:
    chain = "".join(f"template t{n}\nfeature a, b = t{n + 1}\nend\n" for n in range(30))
    return f"{chain}template t30\nend\nfeature x = t0\n"


FILES: dict[str, Callable[[], str]] = {
    "500 operations, 1,500 arcs": partial(_plain, 500),
    "5,000 operations, 15,000 arcs": partial(_plain, 5000),
    "500 operations from features": partial(_features, 500),
    "5,000 operations from features": partial(_features, 5000),
    "2,000 blocks": partial(_blocks, 2000),
    "20,000 blocks": partial(_blocks, 20_000),
    "40,000 setups": partial(_setups, 200),
    "400,000 setups": partial(_setups, 633),
    "49 MB of comments": lambda: _operations(1) + "# a remark\n" * 4_600_000,
    "beyond: 400,000 operations": partial(_operations, 400_000),
    "beyond: 3 million statements": lambda: "a precedes b\n" * 3_000_000,
    "beyond: one list of 15 million names": lambda: "same station a" + ", a" * 15_000_000,
    "beyond: templates that double 30 times": _doubling_templates,
    "beyond: 25 million setups from one statement": lambda: (
        _operations(5000).replace("face = ", "k = v, face = ") + "setup from all with k = v to all with k = v in 1"
    ),
    "beyond: 51 MB": lambda: "#" * (limits.MAX_FILE_BYTES + (1 << 20)),
}


def main(words: list[str]) -> None:
    print("| File | Size, MB | Exit status | Seconds | Peak MB |\n|---|---|---|---|---|")
    with TemporaryDirectory() as folder:
        path = Path(folder, "large.line")
        for title, text in FILES.items():
            if not words or any(word in title for word in words):
                size = path.write_text(text(), encoding="utf-8") / (1 << 20)
                run = metered([*TAKTLINE, "check", str(path)], patience=120)
                print(f"| {title} | {size:.2f} | {run.exit_status} | {run.wall:.2f} | {run.peak_mb:.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
