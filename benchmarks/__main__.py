"""Run the benchmarks, and print their tables as Markdown."""

import argparse
import importlib
import os
import platform

import polyinterp
from benchmarks.harness import Results

GROUPS = [
    "floats", "windows", "columns", "analysis", "grids", "small", "quotients", "structure", "exact",
    "extension_fields", "shares", "startup", "filters",
]  # fmt: skip
ON_REQUEST = ["coefficients", "sharing_files", "growth"]  # slow, or in need of other programs


def duration(seconds: float) -> str:
    unit, size = next(((u, s) for u, s in [("s", 1), ("ms", 1e-3)] if seconds >= s), ("µs", 1e-6))
    return f"{figure(seconds / size)} {unit}"


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def race(group: str, match: str, with_cases: bool) -> list[Results]:
    heading("Work", "Peer", "Cases", "Worst", "Median", "Best", "Target", "The worst case")
    found = []
    for family in importlib.import_module(f"benchmarks.{group}").FAMILIES:
        if match in family.work and (results := family.measured()).times:
            found.append(results)
            count, ratios = str(len(results.times)), map(figure, results.ratios)
            worst = described(results, results.worst)
            row(family.work, family.peer, count, *ratios, verdict(results), worst)
            for case, times in results.times.items() if with_cases else ():
                row("", "", "", figure(times.ratio), "", "", "", described(results, case))
    return found


def described(results: Results, case: tuple[object, ...]) -> str:
    ours, theirs = map(duration, results.times[case])
    return f"{results.name(case)}: {ours} against {theirs}".removeprefix(": ")


def verdict(results: Results) -> str:
    if (target := results.family.target) is None:
        return ""
    return f"{target:g}, {'met' if results.ratios[0] >= target else 'missed'}"


def report_cliffs(found: list[Results]) -> None:
    cliffs = [
        f"- {results.family.work}; {results.name(case)}: {factor:.1f} times, by {setting}"
        for results in found
        for case, setting, factor in results.cliffs()
    ]
    print("", "Cliffs:" if cliffs else "No cliffs.", *cliffs, sep="\n")


def grow() -> None:
    from benchmarks import growth

    heading("Work", "Size", "Time", "At 10 times the size", "Memory", "At 10 times the size")
    for work, size, (small, large), megabytes in growth.measure():
        slower = f"{duration(large)} ({large / small:.1f} x)"
        row(work, f"{size:,}", duration(small), slower, *(f"{m:,.0f} MB" for m in megabytes))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS + ON_REQUEST, default=GROUPS)
    parser.add_argument("--match", default="", metavar="TEXT", help="only work with these words")
    parser.add_argument("--cases", action="store_true", help="list every case of each sweep")
    parser.add_argument("--chart", metavar="FILE", help="also draw the ratios")
    arguments = parser.parse_args()
    machine = f"{platform.machine()}, {os.cpu_count()} cores, kernels {polyinterp.kernels()}"
    print(f"Python {platform.python_version()} on {machine}")
    groups = [group for group in arguments.only if group != "growth"]
    found = [one for group in groups for one in race(group, arguments.match, arguments.cases)]
    if found:
        report_cliffs(found)
    if arguments.chart:
        from benchmarks import chart

        chart.save(found, arguments.chart)
    if "growth" in arguments.only:
        grow()


if __name__ == "__main__":
    main()
