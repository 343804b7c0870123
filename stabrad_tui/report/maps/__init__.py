"""Maps of an answer: what is on them, where it lies, and the files that they are written as."""

from solver import Graph, InputError
from stabrad_tui.report.maps.content import MapContent

MAP_FORMATS = ("geojson", "svg")


def check_mappable(graph: Graph, form: str) -> list[str]:
    """Refuse a map of a graph with no coordinates, and return the warnings about any other."""
    if form not in MAP_FORMATS:
        return []
    from stabrad_tui.report.maps.plane import unplaced_nodes

    unplaced = unplaced_nodes(graph)
    if unplaced == graph.node_count:
        raise InputError(
            f"{graph.name} has no coordinates, so `format={form!r}` has nothing to draw. "
            "Give a table of its nodes as `coordinates`, or choose another format.",
            "format",
        )
    warnings = []
    if unplaced:
        warnings.append(
            f"{graph.name}: {unplaced:,} of {graph.node_count:,} nodes have no coordinates, so "
            "the map leaves out their edges."
        )
    if form == "geojson" and not graph.in_degrees:
        warnings.append(
            f"{graph.name}: the coordinates are not longitude and latitude, and their system is "
            "unknown. They are written as they are, so set the layer's system in your GIS."
        )
    return warnings


def map_text(graph: Graph, content: MapContent, form: str) -> str:
    """The whole file, in one of ``MAP_FORMATS``."""
    warnings = check_mappable(graph, form)
    if form == "geojson":
        from stabrad_tui.report.maps.geojson import geojson_text

        return geojson_text(graph, content, warnings)
    from stabrad_tui.report.maps.svg import svg_text

    return svg_text(graph, content)
