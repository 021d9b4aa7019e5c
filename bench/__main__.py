"""Measure exactwave and its peers; print tables, and write results.json and scaling.png."""

import argparse
import compileall
import re
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from . import PACKAGES, report
from .comparisons import comparisons
from .release import LAST_RELEASE, NoReleaseError, Release, unpack
from .results import MeasuredRow, Results, system
from .round_trip import round_trips
from .rows import all_rows
from .runner import ROOT, Runner, missing_peers


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only check that the peers agree, on small inputs")
    parser.add_argument("--part", action="append", choices=report.PARTS, help="run this table only; may be repeated")
    parser.add_argument("--only", default="", metavar="REGEX", help="run the rows whose names match, or one area")
    parser.add_argument("--skip", action="append", default=[], metavar="PEER", help="leave out a peer, or release")
    parser.add_argument("--release", default=LAST_RELEASE, metavar="REVISION", help="the one to run side by side")
    parser.add_argument("--limit", type=float, default=60, metavar="SECONDS", help="for each run (default 60)")
    parser.add_argument("--out", type=Path, default=ROOT / "bench" / "results", metavar="FOLDER")
    parser.add_argument("--publish", action="store_true", help="write the tables and the plot into docs/ too")
    parser.add_argument("--saved", action="store_true", help="run nothing, and take the last results.json")
    options = parser.parse_args()
    if options.publish and (options.quick or options.only or options.skip or options.part):
        parser.error("--publish takes a whole run")
    return options


def _lines(part: str, runner: Runner, options: argparse.Namespace, is_shown: bool) -> Iterator[MeasuredRow]:
    """Measure the rows of a part. If it is not shown, only those are run that the release is to be compared on."""
    wanted = re.compile(options.only).search
    for case in comparisons(options.quick) if part == "peers" else ():
        if wanted(case.name) and (is_shown or runner.shares(case)):
            yield runner.compare(case, with_peers=is_shown)
    for area, place, row in all_rows():
        if row.part == part and (wanted(row.name) or options.only == area) and (is_shown or runner.shares(row)):
            yield runner.construct(area, place, row)


def _release(revision: str, folder: Path) -> Release | None:
    try:
        return unpack(ROOT, revision, folder)
    except NoReleaseError as error:
        print(f"the comparison with the last release is skipped: {error}", file=sys.stderr)
        return None


def _show(results: Results, part: str, line: MeasuredRow, is_quick: bool) -> None:
    if is_quick:  # one cold run is no measure
        print(f"checked {line.name}", flush=True)
    else:
        if part not in results.tables:
            print(f"\n{report.head(part)}")
        print(report.row(part, line), flush=True)
    results.tables.setdefault(part, []).append(line)


def _measure(options: argparse.Namespace, scratch: Path) -> Results:
    for peer, command in missing_peers().items():
        print(f"{peer} is not installed, and is skipped; to get it: {command}", file=sys.stderr)
    for package in PACKAGES:  # as pip does when it installs a package, SymPy included
        compileall.compile_dir(ROOT / package, quiet=2)
    results, start = Results(system(), release=options.release), perf_counter()
    parts = options.part or (["peers"] if options.quick else report.PARTS)
    release = _release(options.release, scratch) if "release" in parts and "release" not in options.skip else None
    with closing(
        Runner(1 if options.quick else 15, options.limit, {*options.skip, *missing_peers()}, release)
    ) as runner:
        for part in report.PARTS:
            if part == "round-trip" and part in parts and not options.only:
                results.round_trips = round_trips()
                print("", report.head(part), *report.round_trip_rows(results.round_trips), sep="\n")
            for line in _lines(part, runner, options, is_shown=part in parts):
                if part in parts:
                    _show(results, part, line, options.quick)
        for line in runner.beside_release:
            _show(results, "release", line, options.quick)
    results.seconds = perf_counter() - start
    return results


def main() -> int:
    """Exit 1 if a job fails or a peer's answer differs. Such a run is not published."""
    options = _arguments()
    options.out.mkdir(parents=True, exist_ok=True)
    file = options.out / "results.json"
    if options.saved and not file.exists():
        sys.exit(f"there is no {file} yet")
    with TemporaryDirectory() as scratch:
        results = Results.load(file) if options.saved else _measure(options, Path(scratch))
    results.save(file)
    report.draw_curves([] if options.quick else results.tables.get("peers", []), options.out / "scaling.png")
    problems = [
        f"{line.name}: {engine}: {timing.error or 'the answer differs'}"
        for lines in results.tables.values()
        for line in lines
        for timings in line.kinds
        for engine, timing in timings.items()
        if engine != "release" and (timing.error or timing.agrees is False)
    ]
    print(*problems, sep="\n", file=sys.stderr)
    if options.publish and not problems:
        if not results.round_trips or {*report.PARTS} - {*results.tables, "round-trip", "release"}:
            sys.exit(f"{file} is not from a whole run")
        report.publish(results, ROOT / "docs" / "performance.md")
        report.draw_curves(results.tables["peers"], ROOT / "docs" / "scaling.png")
    return int(bool(problems))


if __name__ == "__main__":
    sys.exit(main())
