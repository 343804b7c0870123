"""What the reports on all links and on one say alike."""

from solver.studies.links.figures import Share
from stabrad_tui.report.numbers import counted, total_text
from stabrad_tui.report.text import literal
from stabrad_tui.studies.links.study import LinksStudy


def heading(study: LinksStudy) -> str:
    graph = study.graph
    return literal(f"{graph.name}: {study.demand.about} · cost {graph.costs[0].name!r}")


def unfinished(study: LinksStudy) -> str:
    return f"Unfinished: {study.done:,} of {counted(study.total, 'source')} are summed up."


def demand_sentence(study: LinksStudy) -> str:
    """What was counted, and what was left out."""

    def share_text(share: Share) -> str:
        amount = "" if share.demand == share.pairs else f" (demand {total_text(share.demand)})"
        return counted(share.pairs, "pair") + amount

    routed, *others = study.summary()
    reasons = ("with no route", "with an unknown node", "from a node to itself")
    left = [
        f"{share_text(each)} {why}" for each, why in zip(others, reasons, strict=True) if each[0]
    ]
    return f"Counted: {share_text(routed)}." + (f" Left out: {', '.join(left)}." if left else "")


def small_print(study: LinksStudy) -> str:
    lines = heading(study), demand_sentence(study), literal(study.graph.credit)
    return "\n".join(filter(None, lines))
