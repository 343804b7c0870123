"""``stabrad verify``."""

from typing import Annotated

import typer

import solver
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.text import literal, route_text, to_ascii
from stabrad_tui.runtime import files
from stabrad_tui.runtime.certificates import read_certificate, verified_graph
from stabrad_tui.runtime.terminal import needs_ascii

EXAMPLES = """[bold]Examples[/]

stabrad roads.csv -s Turku -t Helsinki --no-ui --certificate proof.json
stabrad verify roads.csv proof.json"""


def verify(
    names: Annotated[
        list[str],
        typer.Argument(
            metavar="[FILE] CERTIFICATE",
            help="The network and its certificate. A sample or a random graph needs no FILE.",
        ),
    ],
) -> None:
    """Check a certificate in one pass over the edges, with no search.

    Exits with 0, or with 1 and the first thing that fails.
    """
    if len(names) > 2:
        raise solver.InputError("Give one network and one certificate: verify FILE CERTIFICATE.")
    certificate = read_certificate(names[-1])
    graph = verified_graph(names[0] if len(names) == 2 else None, certificate)
    slack = "" if certificate["slack"] == "0" else f", slack: {certificate['slack']}"
    least = "" if certificate.get("complete", True) else "at least "
    text = literal(
        f"The certificate holds: {route_text(certificate['route']['nodes'])} has margin "
        f"{least}{certificate['margin']} and radius {least}{certificate['radius']} in {graph.name} "
        f"({graph.direction}, cost: {certificate['cost_column']}, "
        f"errors: {certificate['errors']}{slack})."
    )
    if effects := list(graph.reading.effects):
        text += "\nIt holds only for the file as the certificate has it read:"
        text += "".join(f"\n  {literal(as_flags(effect))}" for effect in effects)
    text += "".join(f"\nWarning: {literal(as_flags(warning))}" for warning in graph.warnings)
    files.save(None, (to_ascii(text) if needs_ascii() else text) + "\n")
