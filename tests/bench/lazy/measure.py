#!/usr/bin/env python3
"""Repeat the "identity" and "generated" experiments of Schott and Noga's "Lazy XSL Transformations".

A second stage copies a growing share of a first stage's result, lazily and with --eager. The script
writes docs/images/lazy.svg and the table in docs/reference/engine.md, and fails if a figure misses its target.
Needs `cargo build --release`.
"""

import argparse
import math
import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import plot

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parents[2]
SHARES = [0, 0.01, *(tenth / 10 for tenth in range(1, 11))]
RECORDS = 20_000
LEVELS = 19


@dataclass
class Experiment:
    name: str
    stylesheet: Path
    source: str
    width: int
    """How many children the result's root element has."""
    coverage: dict[float, float] = field(default_factory=dict)
    """For each share asked for, the share of the result's nodes that were built."""
    seconds: dict[tuple[float, bool], float] = field(default_factory=dict)
    """The least time, by share and by whether the run was eager."""
    unstreamed: float = math.inf
    """The least time of a lazy run that, like an eager one, builds the whole copy before it writes it."""

    def command(self, nbst: Path, share: float, eager: bool) -> list[str]:
        stages = ["-s", str(self.stylesheet), "-s", str(HERE / "read.xsl")]
        parameters = ["--param", f"share={share}", "--param", f"width={self.width}"]
        return [str(nbst), "run", *stages, *parameters, f"{self.name}.xml", *(["--eager"] if eager else [])]

    def count_nodes(self, nbst: Path) -> None:
        def built(share: float, eager: bool) -> int:
            command = [*self.command(nbst, share, eager), "--stats"]
            said = subprocess.run(command, capture_output=True, text=True, check=True).stderr
            return int(re.findall(r"stage 1 .*: (\d+) nodes", said)[0])

        whole = built(1, eager=True)
        self.coverage = {share: built(share, eager=False) / whole for share in SHARES}
        if any(abs(coverage - share) > 0.001 for share, coverage in self.coverage.items()):
            sys.exit(f"{self.name}: the nodes built are not those asked for: {self.coverage}")

    def time_once(self, nbst: Path) -> None:
        for share in SHARES:
            for eager in (False, True):
                taken = processor_seconds(self.command(nbst, share, eager))
                self.seconds[share, eager] = min(taken, self.seconds.get((share, eager), taken))
        self.unstreamed = min(self.unstreamed, processor_seconds([*self.command(nbst, 1, False), "--select", "/"]))

    def curve(self, eager: bool) -> plot.Curve:
        return [(100 * self.coverage[share], 1000 * self.seconds[share, eager]) for share in SHARES]

    def linearity(self) -> float:
        return statistics.correlation(*zip(*self.curve(eager=False))) ** 2

    def cost_of_a_hundredth(self) -> float:
        return self.seconds[0.01, False] / self.seconds[1, False]

    def cost_of_laziness(self) -> float:
        return self.seconds[1, False] / self.seconds[1, True] - 1

    def row(self) -> str:
        runs = [(0, False), (0.01, False), (1, False), (1, True)]
        times = " | ".join(f"{1000 * self.seconds[run]:.1f} ms" for run in runs)
        costs = f"{self.cost_of_laziness():+.1%} | {self.unstreamed / self.seconds[1, True] - 1:+.1%}"
        return f"| {self.name} | {times} | {self.cost_of_a_hundredth():.1%} | {costs} | {self.linearity():.3f} |\n"


def experiments() -> list[Experiment]:
    record = '<book id="b{0}"><author>Author {0}</author><title>On the number {0}</title><year>1984</year></book>'
    records = "".join(record.format(number) for number in range(RECORDS))
    names = "".join(f"<level{number}/>" for number in range(LEVELS))
    return [
        Experiment("identity", HERE.parent / "copy.xsl", f"<books>{records}</books>", RECORDS),
        Experiment("generated", HERE / "generated.xsl", f"<names>{names}</names>", 2),
    ]


def processor_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def publish(measured: list[Experiment], docs: Path) -> None:
    panels = {each.name: {"lazy": each.curve(eager=False), "eager": each.curve(eager=True)} for each in measured}
    (docs / "images/lazy.svg").write_text(plot.draw(panels, "coverage (%)", "processor time (ms)"))
    rows = "".join(each.row() for each in measured)
    page = docs / "reference/engine.md"
    page.write_text(re.sub(r"^\| identity .*\n\| generated .*\n", rows, page.read_text(), flags=re.MULTILINE))
    print(rows, end="")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--runs", type=int, default=7, help="rounds over all the points")
    parser.add_argument("--programs", type=Path, default=PROJECT / "target" / "release", help="their folder")
    arguments = parser.parse_args()
    nbst, measured = arguments.programs.resolve() / "nbst", experiments()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for experiment in measured:
            Path(f"{experiment.name}.xml").write_text(experiment.source)
            experiment.count_nodes(nbst)
        for experiment in measured * arguments.runs:
            experiment.time_once(nbst)
        os.chdir(PROJECT)
    publish(measured, PROJECT / "docs")
    if any(each.linearity() < 0.98 or each.cost_of_laziness() > 0.10 for each in measured):
        sys.exit("time is not linear in coverage, or laziness costs more than 10%")
    if measured[-1].cost_of_a_hundredth() > 0.03:
        sys.exit("a hundredth of the generated tree costs more than 3% of the whole")


if __name__ == "__main__":
    main()
