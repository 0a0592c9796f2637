#!/usr/bin/env python3
"""Time polybib beside bibtex, biber and pandoc, and nbst beside xsltproc, and print a Markdown table.

Both programs of a row run as whole processes, in turn, so that a busy machine slows both. A row's
figure is the median of the ratios of those pairs. Results are compared before anything is timed.
Needs `cargo build --release`, TeX Live with tugboat.bib, IEEEtran.bst, biber, biblatex-apa and apa.csl,
pandoc, xsltproc, taskset and GNU time.
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
ENTRY = re.compile(rb"^(@Article\{)([^,]+)", re.MULTILINE)
# A program that takes more milliseconds than this is timed only once.
TIMED_ONCE = 5000


@dataclass
class Row:
    name: str
    peer: list[str] | None
    ours: list[str]
    agree: Callable[[], bool]


def on_one_core(row: Row) -> Row:
    pinned = ["taskset", "--cpu-list", "0"]
    return Row(f"{row.name}, on one core", row.peer and pinned + row.peer, pinned + row.ours, row.agree)


def without_peer(row: Row) -> Row:
    """For a job that shows how our own time grows, and on which the other program would take too long."""
    return Row(row.name, None, row.ours, lambda: True)


class Workloads:
    """Writes the inputs to a folder, and makes the rows that run there."""

    def __init__(self, folder: Path, programs: Path) -> None:
        self.folder = folder
        self.programs = programs
        self.jobs = 0

    def rows(self) -> Iterator[Row]:
        found = subprocess.run(["kpsewhich", "tugboat.bib"], capture_output=True, text=True, check=True)
        tugboat = Path(found.stdout.strip()).read_bytes()
        self.write_databases(tugboat)
        few = ",".join(match[2].decode() for match in list(ENTRY.finditer(tugboat))[::100])
        for style in ("plain", "mlplain"):
            yield self.bibliography("xampl.bib", "*", "xampl", style)
            yield self.bibliography("1% of tugboat.bib", few, "tugboat", style)
            yield self.bibliography("the same of ten times tugboat.bib", few, "tenfold", style)
            yield self.bibliography("all of tugboat.bib", "*", "tugboat", style)
            yield self.bibliography("all of ten times tugboat.bib", "*", "tenfold", style)
            yield self.bibliography("5,000 authors", "*", "crowd", style)
        yield on_one_core(self.bibliography("all of tugboat.bib", "*", "tugboat", "mlplain"))
        yield self.bibliography("all of tugboat.bib", "*", "tugboat", "IEEEtran")
        yield self.biblatex("biblatex-examples.bib", "*", "biblatex-examples", "authoryear")
        yield self.biblatex("the same", "*", "biblatex-examples", "apa")
        yield self.biblatex("1% of tugboat.bib", few, "tugboat", "numeric")
        yield self.biblatex("all of tugboat.bib", "*", "tugboat", "authoryear")
        yield without_peer(self.biblatex("all of ten times tugboat.bib", "*", "tenfold", "authoryear"))
        for count in (50, 1000):
            yield self.csl(count)
        yield without_peer(self.csl(10_000))
        self.write_records()
        yield self.transformation("XSLT: copy 20,000 records", "copy.xsl")
        yield self.transformation("XSLT: group and sort them", "index.xsl")

    def write_databases(self, tugboat: bytes) -> None:
        articles = tugboat[next(ENTRY.finditer(tugboat)).start() :]
        copies = [ENTRY.sub(rb"\1\2.copy%d" % number, articles) for number in range(9)]
        (self.folder / "tenfold.bib").write_bytes(b"".join([tugboat, *copies]))
        authors = " and ".join(f"Given{number} Family{number}" for number in range(5000))
        (self.folder / "crowd.bib").write_text(f"@misc{{crowd, author = {{{authors}}}, title = {{Title}}}}\n")

    def write_records(self) -> None:
        records = (
            f'<article key="k{number}"><author>Author {number * 7919 % 4001}</author>'
            f"<title>On the number {number}</title><year>{1900 + number * 31 % 125}</year></article>"
            for number in range(20_000)
        )
        (self.folder / "records.xml").write_text(f"<records>{''.join(records)}</records>")

    def bibliography(self, name: str, keys: str, database: str, style: str) -> Row:
        """bibtex runs plain.bst where polybib runs mlplain."""
        self.jobs += 1
        peer, ours = f"peer{self.jobs}", f"ours{self.jobs}"
        for job, used in ((peer, style.removeprefix("ml")), (ours, style)):
            lines = f"\\citation{{{keys}}}\n\\bibstyle{{{used}}}\n\\bibdata{{{database}}}\n"
            (self.folder / f"{job}.aux").write_text(lines)

        def agree() -> bool:
            expected, got = ((self.folder / f"{job}.bbl").read_bytes() for job in (peer, ours))
            if style.startswith("ml"):
                return expected.count(b"\\bibitem") == got.count(b"\\bibitem")
            return expected == got

        polybib = str(self.programs / "polybib")
        return Row(f"{style}: {name}", ["bibtex", "-terse", peer], [polybib, "-terse", ours], agree)

    def biblatex(self, name: str, keys: str, database: str, style: str) -> Row:
        self.jobs += 1
        job = f"ours{self.jobs}"
        preamble = rf"\documentclass{{article}}\usepackage[style={style}]{{biblatex}}\addbibresource{{{database}.bib}}"
        (self.folder / f"{job}.tex").write_text(preamble + rf"\begin{{document}}\nocite{{{keys}}}x\end{{document}}")
        subprocess.run(["pdflatex", "-interaction=batchmode", job], cwd=self.folder, capture_output=True, check=True)

        def entries(result: str) -> list[bytes]:
            return re.findall(rb"\\entry\{[^}]*", (self.folder / result).read_bytes())

        peer = ["biber", "--quiet", "--output-file", "biber.bbl", job]
        ours = [str(self.programs / "polybib"), "--quiet", f"{job}.bcf"]
        return Row(f"biblatex, {style}: {name}", peer, ours, lambda: entries("biber.bbl") == entries(f"{job}.bbl"))

    def csl(self, count: int) -> Row:
        database = f"first{count}.bib"
        tenfold = (self.folder / "tenfold.bib").read_bytes()
        (self.folder / database).write_bytes(tenfold[: list(ENTRY.finditer(tenfold))[count].start()])
        (self.folder / "all.md").write_text("---\nnocite: '@*'\n---\n")
        style = subprocess.check_output(["kpsewhich", "apa.csl"], text=True).strip()
        peer = ["pandoc", "--citeproc", "--csl", style, "--bibliography", database, "--output", "peer.html", "all.md"]
        ours = [str(self.programs / "polybib"), "--style", style, "--format", "html", "--output", "ours.html", database]

        def agree() -> bool:
            expected, got = ((self.folder / name).read_text() for name in ("peer.html", "ours.html"))
            return expected.count("csl-entry") == got.count("<li ")

        return Row(f"apa.csl: {count:,} entries of tugboat.bib", peer, ours, agree)

    def transformation(self, name: str, stylesheet: str) -> Row:
        arguments = [str(HERE / stylesheet), "records.xml"]
        peer, ours = ["xsltproc", *arguments], [str(self.programs / "nbst"), "run", "-s", *arguments]

        def result(command: list[str]) -> str:
            return ElementTree.canonicalize(subprocess.check_output(command, cwd=self.folder, text=True))

        return Row(name, peer, ours, lambda: result(peer) == result(ours))


def milliseconds(command: list[str], folder: Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    return 1000 * (time.perf_counter() - start)


def first_run(command: list[str], folder: Path) -> tuple[float, float]:
    """Milliseconds and peak megabytes. GNU time measures, since a child of this process would count its memory too."""
    taken = milliseconds(["time", "--quiet", "--format=%x %M", "--output=peak", *command], folder)
    status, kilobytes = map(int, (folder / "peak").read_text().split())
    if status != 0:
        sys.exit(f"{' '.join(command)}: exit status {status}")
    return taken, kilobytes / 1024


def cell(times: Sequence[float], megabytes: float) -> str:
    return f"{statistics.median(times):.1f} ms, {megabytes:.0f} MB"


def measure(row: Row, folder: Path, runs: int) -> str:
    _, our_peak = first_run(row.ours, folder)
    if row.peer is None:
        return f"| {row.name} | | {cell([milliseconds(row.ours, folder) for _ in range(runs)], our_peak)} | |"
    first, peer_peak = first_run(row.peer, folder)
    if not row.agree():
        sys.exit(f"{row.name}: the results differ")
    pairs = [
        (first if first > TIMED_ONCE else milliseconds(row.peer, folder), milliseconds(row.ours, folder))
        for _ in range(runs)
    ]
    ratio = statistics.median(peer / ours for peer, ours in pairs)
    peer_times, our_times = zip(*pairs)
    return f"| {row.name} | {cell(peer_times, peer_peak)} | {cell(our_times, our_peak)} | {ratio:.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("only", nargs="?", default="", help="a regular expression that picks rows by name")
    parser.add_argument("--runs", type=int, default=7, help="pairs of runs for each row")
    parser.add_argument("--programs", type=Path, default=HERE.parents[1] / "target" / "release", help="their folder")
    arguments = parser.parse_args()
    print("| job | the other program | polybib or nbst | times as fast |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for row in Workloads(folder, arguments.programs.resolve()).rows():
            if re.search(arguments.only, row.name):
                print(measure(row, folder, arguments.runs), flush=True)


if __name__ == "__main__":
    main()
