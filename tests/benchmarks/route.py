"""``stabrad route`` as a whole command, beside a process in which osmium only visits the highways.

Run it as ``python -m tests.benchmarks.route [city] [country]``. The country is 60 copies of Porto,
with 5 million edges.
"""

import math
import re
import statistics
import sys
import tempfile
from itertools import chain, combinations, product
from pathlib import Path

import osmium

from tests.benchmarks.maps import PASS, convert, process
from tests.benchmarks.timing import data_file, median_ratio, report

#: Across Porto, from the first position to the second. They take from 8 to 36 minutes.
TRIPS = (
    ("41.14075, -8.61521", "41.09706, -8.60368"),
    ("41.17626, -8.65342", "41.15956, -8.36286"),
    ("41.23597, -8.52587", "41.38661, -8.75760"),
    ("41.39839, -8.43670", "41.31606, -8.66125"),
    ("41.36141, -8.36429", "41.15092, -8.50912"),
)
#: To the copy that is three to the west and two to the north, 340 km away.
LONG_TRIP = "41.15, -8.61", "43.2, -11.55"
#: Nodes of Porto at which its copies are joined.
JUNCTIONS = ("n2572799251", "n1143318426")


def write_country(path, columns=10, rows=6):
    """Copies of Porto, a degree apart, with a motorway from each to its neighbours."""
    with tempfile.TemporaryDirectory() as scratch:
        convert(data_file("Porto.osm.pbf"), osmium.io.File(f"{scratch}/one", "opl,add_metadata=no"))
        lines = Path(scratch, "one").read_text().splitlines(keepends=True)
    ranks = {line.split()[0]: rank for rank, line in enumerate(lines, 1)}
    copies = [(column, row) for column in range(columns) for row in range(rows)]
    ids = re.compile(r"(?m)(?:^|(?<=[NM,]))[nwr]\d+(?=[ ,@]|$)")

    def copied(kind):
        text = "".join(line for line in lines if line[0] == kind)
        # What the extract cut off stays missing, as id 0.
        numbers = [ranks.get(name, 0) for name in ids.findall(text)]
        template = ids.sub(lambda name: name[0][0] + "%d", text.replace("%", "%%"))
        for copy, (column, row) in enumerate(copies):
            moved = template.replace(" x-8.", f" x-{8 + column}.")
            moved = moved.replace(" y41.", f" y{41 + row}.").replace(" y40.", f" y{40 + row}.")
            yield moved % tuple(number and number + copy * len(lines) for number in numbers)

    def motorways():
        pairs = combinations(range(len(copies)), 2)
        beside = [pair for pair in pairs if math.dist(*(copies[copy] for copy in pair)) == 1]
        for way, (pair, junction) in enumerate(product(beside, JUNCTIONS), 1):
            ends = ",".join(f"n{ranks[junction] + copy * len(lines)}" for copy in pair)
            yield f"w{way + len(copies) * len(lines)} Thighway=motorway,oneway=no N{ends}\n"

    file = osmium.io.File(path, "pbf,add_metadata=no")
    with osmium.SimpleWriter(file, overwrite=True) as writer:
        for text in chain(copied("n"), copied("w"), ["".join(motorways())], copied("r")):
            osmium.apply(osmium.io.FileBuffer(text.encode(), "opl"), writer)
    return path


def route(path, trip, caches):
    """What the command uses, with the networks and the compiled code kept in this folder."""
    variables = {"STABRAD_CACHE": f"{caches}/networks", "NUMBA_CACHE_DIR": f"{caches}/kernels"}
    return process("-m", "stabrad_tui", "route", path, "-s", trip[0], "-t", trip[1], **variables)


def city(folder):
    path = data_file("Porto.osm.pbf")
    passes, first, later = [], [], []
    for number, trip in enumerate(TRIPS):
        passes.append(statistics.median(process("-c", PASS, path)[0] for _ in range(3)))
        first.append(route(path, trip, folder / str(number))[0])
        later.append(
            statistics.median(route(path, trip, folder / str(number))[0] for _ in range(3))
        )
    print(f"A pass over Porto takes {statistics.median(passes):.2f} s.")
    for label, times, target in (("with every cache empty", first, 10), ("later", later, 4)):
        label = f"{label}: {statistics.median(times):.2f} s, over a pass"
        report(label, median_ratio(times, passes), target)
        report("  the slowest trip", max(times) / statistics.median(passes))


def country(folder):
    path = write_country(folder / "country.osm.pbf")
    peer = process("-c", PASS, path)
    print(f"A pass takes {peer[0]:.1f} s, {peer[1]:.1f} s of CPU time and {peer[2]:.0f} MB.")
    for label, trip, targets in (
        ("the first command", TRIPS[1], (2.5, None, 3)),
        ("a later command", TRIPS[2], (0.25, None, None)),
        ("a later command, for 340 km", LONG_TRIP, (None, None, None)),
    ):
        used = route(path, trip, folder / "country")
        figures = zip(("time", "CPU time", "peak memory"), used, peer, targets, strict=True)
        for name, ours, theirs, target in figures:
            report(f"{label}: {name}, over a pass", ours / theirs, target)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (city, country)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
