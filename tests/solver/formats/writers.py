"""The same arcs in every format. Nodes are numbered from 1, and each pair has at most one arc."""

import io
import json

import openpyxl


def _nodes(edges):
    return range(1, max(max(tail, head) for tail, head, _ in edges) + 1)


def _lines(before, line, edges, after=""):
    return (before + "".join(line.format(*edge) for edge in edges) + after).encode()


def _square(edges):
    costs = {(tail, head): cost for tail, head, cost in edges}
    nodes = _nodes(edges)
    return "".join(" ".join(str(costs.get((a, b), "inf")) for b in nodes) + "\n" for a in nodes)


def _csv(edges):
    return _lines("source,target,cost\n", "{},{},{}\n", edges)


def _matrix(edges):
    return _square(edges).encode()


def _dimacs(edges):
    return _lines(f"c roads\np sp {len(_nodes(edges))} {len(edges)}\n", "a {} {} {}\n", edges)


def _tntp(edges):
    before = f"<NUMBER OF LINKS> {len(edges)}\n<END OF METADATA>\n\n"
    names = "~\tinit_node\tterm_node\tcapacity\tfree_flow_time\t;\n"
    return _lines(before + names, "\t{}\t{}\t900\t{}\t;\n", edges)


def _graphml(edges):
    before = '<graphml>\n<key id="d0" for="edge" attr.name="weight"/>\n'
    before += '<graph edgedefault="directed">\n'
    before += "".join(f'<node id="{node}"/>\n' for node in _nodes(edges))
    line = '<edge source="{}" target="{}"><data key="d0">{}</data></edge>\n'
    return _lines(before, line, edges, "</graph>\n</graphml>\n")


def _gml(edges):
    before = "graph [\ndirected 1\n" + "".join(f"node [ id {node} ]\n" for node in _nodes(edges))
    return _lines(before, "edge [ source {} target {} weight {} ]\n", edges, "]\n")


def _json(edges):
    links = [{"source": tail, "target": head, "weight": cost} for tail, head, cost in edges]
    nodes = [{"id": node} for node in _nodes(edges)]
    return json.dumps({"directed": True, "nodes": nodes, "links": links}, indent=0).encode()


def _mtx(edges):
    size = len(_nodes(edges))
    before = f"%%MatrixMarket matrix coordinate real general\n{size} {size} {len(edges)}\n"
    return _lines(before, "{} {} {}\n", edges)


def _atsp(edges):
    return (
        f"TYPE: ATSP\nDIMENSION: {len(_nodes(edges))}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        f"EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{_square(edges)}EOF\n"
    ).encode()


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


WRITERS = {
    "csv": _csv,
    "matrix": _matrix,
    "gr": _dimacs,
    "tntp": _tntp,
    "graphml": _graphml,
    "gml": _gml,
    "json": _json,
    "mtx": _mtx,
    "atsp": _atsp,
    "xlsx": lambda edges: workbook(Roads=[("From", "To", "Cost"), *edges]),
}
