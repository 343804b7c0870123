"""Saving a study from its screen, under a name that tells the format."""

from pathlib import Path

from solver import InputError
from solver.core.errors import listing
from stabrad_tui.report.json_values import json_text
from stabrad_tui.runtime import files
from stabrad_tui.studies.documents import report_text
from stabrad_tui.studies.links import LinksStudy
from stabrad_tui.studies.storage import record
from stabrad_tui.studies.study import MOST_KEPT, RowStudy, Study

_FORMATS = {
    ".csv": "csv",
    ".json": "json",
    ".txt": "table",
    ".md": "markdown",
    ".tex": "latex",
    ".geojson": "geojson",
    ".svg": "svg",
}


def extensions(study: Study) -> tuple[str, ...]:
    common = (".csv", ".json", ".txt")
    if isinstance(study, LinksStudy):
        return common if study.graph.coordinates is None else (*common, ".geojson", ".svg")
    return (*common, ".md", ".tex") if study.kind == "experiment" else common


def save_study(study: Study, name: str) -> None:
    """Write all of the file or none. Rows get their record, so that they can be resumed."""
    if (extension := Path(name).suffix.lower()) not in extensions(study):
        raise InputError(f"End the name with one of {listing(extensions(study))}.", "output")
    if not (isinstance(study, RowStudy) or study.is_complete):
        raise InputError("The sums are only partial. Let the study finish, and then save it.")
    files.check_outputs({"Saving": name}, ())
    with study.lock:
        if isinstance(study, RowStudy) and extension == ".csv":
            _save_rows(study, name)
        else:
            text = report_text(study, _FORMATS[extension], ascii_only=False, for_terminal=False)
            files.save(name, text)


def _save_rows(study: RowStudy, name: str) -> None:
    if study.kept_rows is None:
        raise InputError(
            f"No more than {MOST_KEPT:,} rows are kept for saving. Run stabrad {study.kind} with "
            "-o FILE to write them as they come.",
            "output",
        )
    with files.replacing(name) as stream:
        stream.write(study.header().decode())
        study.kept_rows.seek(0)
        stream.writelines(line.decode() for line in study.kept_rows)
    files.save(record.record_name(name), json_text(record.record_of(study)))
