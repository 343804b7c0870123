"""``stabrad generate``, which writes a seeded random graph."""

from typing import Annotated

import typer

from solver import Graph, InputError
from solver.core.errors import check_seed, listing
from solver.instances.generate import check_digraph, random_digraph, random_grid, random_layers
from solver.instances.writers import WRITERS, isolated_nodes
from stabrad_tui.cli.options import OutputFile, Quiet, format_option, option
from stabrad_tui.options.settings import DEFAULTS, split_cost_range
from stabrad_tui.report.formats import choose_format
from stabrad_tui.report.numbers import counted
from stabrad_tui.runtime import files
from stabrad_tui.runtime.terminal import say

EXAMPLES = """[bold]Examples[/]

stabrad generate --nodes 100 --cost-range 5:200 --seed 7 -o paper.txt
stabrad generate grid --size 300x300 -o city.gr
stabrad generate layered --size 20x8 --density 0.3 | stabrad - -s 1 -t 162"""

#: The options that shape each kind of graph.
_KINDS = {"random": ("nodes", "density"), "grid": ("size",), "layered": ("size", "density")}
_NODES, _SIZE = 100, "10x10"


def generate(
    kind: Annotated[
        str, typer.Argument(metavar="KIND", help=f"The kind of graph: {', '.join(_KINDS)}.")
    ] = "random",
    nodes: Annotated[
        int | None,
        option("--nodes", panel="Graph", metavar="N", help=f"For random. By default {_NODES}."),
    ] = None,
    size: Annotated[
        str | None,
        option(
            "--size",
            panel="Graph",
            metavar="AxB",
            help=f"A grid's rows and columns, or the layers and their width. By default {_SIZE}.",
        ),
    ] = None,
    density: Annotated[
        float | None,
        option(
            "--density",
            panel="Graph",
            metavar="SHARE",
            help=f"The chance of each edge, if not in a grid. By default {DEFAULTS['density']}.",
        ),
    ] = None,
    cost_range: Annotated[
        str,
        option("--cost-range", panel="Graph", metavar="LOW:HIGH", help="The whole-number costs."),
    ] = DEFAULTS["cost_range"],
    seed: Annotated[
        int,
        option("--seed", panel="Graph", metavar="N", help="The same seed draws the same graph."),
    ] = DEFAULTS["instance_seed"],
    form: Annotated[
        str | None, format_option(list(WRITERS), "By default dimacs for *.gr and matrix for *.txt.")
    ] = None,
    output: OutputFile = None,
    quiet: Quiet = False,
) -> None:
    """Write a seeded random digraph, grid or layered graph, with nodes numbered from 1."""
    if kind not in _KINDS:
        raise InputError(f"There is no kind of graph {kind!r}. Use {listing(_KINDS)}.")
    for name, value in {"nodes": nodes, "size": size, "density": density}.items():
        if value is not None and name not in _KINDS[kind]:
            instead = " and ".join(f"--{each}" for each in _KINDS[kind])
            raise InputError(f"--{name} does not apply to {kind}, which takes {instead}.", name)
    check_seed(seed)
    form = choose_format(form, output, tuple(WRITERS))
    files.check_outputs({"-o": output}, [])
    costs = split_cost_range(cost_range)
    density = DEFAULTS["density"] if density is None else density
    if kind == "random":
        check_digraph(nodes := _NODES if nodes is None else nodes, density, "nodes")
        graph = random_digraph(nodes, density, costs, seed)
    elif kind == "grid":
        graph = random_grid(*_sides(size), costs, seed)
    else:
        graph = random_layers(*_sides(size), density, costs, seed)
    _write(graph, form, output)
    if form == "dimacs" and not quiet and (isolated := isolated_nodes(graph)):
        say(
            f"Warning: no edge touches {counted(len(isolated), 'node')}, and only the nodes of "
            "edges are read from DIMACS. Use --format csv or matrix to keep them all."
        )


def _sides(size: str | None) -> tuple[int, int]:
    try:
        first, second = map(int, (_SIZE if size is None else size).lower().split("x"))
    except ValueError:
        raise InputError(f"--size {size!r} cannot be read. Write it as {_SIZE}.", "size") from None
    return first, second


def _write(graph: Graph, form: str, output: str | None) -> None:
    if not graph.edge_count:
        raise InputError("This seed draws no edge at all. Raise --density or --nodes.", "density")
    pieces = WRITERS[form](graph)
    if output in (None, files.STANDARD_STREAM):
        for piece in pieces:
            files.save(None, piece)
    else:
        with files.replacing(str(output)) as stream:
            stream.writelines(pieces)
