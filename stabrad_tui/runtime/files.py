"""Output files that never damage what was there."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from solver import InputError
from solver.instances.samples import DEFAULT_SAMPLE, find_sample
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime.terminal import write

STANDARD_STREAM = "-"
STANDARD_INPUT = "/dev/stdin"
STANDARD_OUTPUTS = (STANDARD_STREAM, "/dev/stdout")


def input_files(settings: Settings, *others: str) -> list[str]:
    """Every name in the settings that may be a file that the run reads, and the ``others``.

    A network may have further files, which only its ``reading`` lists.
    """
    main = settings.file or str(find_sample(settings.sample or DEFAULT_SAMPLE).path)
    # For DIMACS, a column may be another file, which is looked for beside the network too.
    columns = [*settings.cost, settings.errors or ""]
    beside = [str(Path(main).parent / name) for name in columns if name]
    names = [main, *columns, *beside, settings.route, settings.coordinates, *others]
    return [
        STANDARD_INPUT if name == STANDARD_STREAM else os.path.expanduser(name)  # noqa: PTH111
        for name in filter(None, names)
    ]


def check_outputs(outputs: Mapping[str, str | None], inputs: Iterable[str]) -> None:
    """Refuse, before any work, outputs that cannot be written or would replace a file in use.

    ``outputs`` maps a flag to the name given for it.
    """
    taken = {name: "an input of this run" for name in inputs if os.path.isfile(name)}  # noqa: PTH113
    for flag, name in outputs.items():
        if name is None or name == STANDARD_STREAM:
            continue
        with _explained(name):
            fault = _unwritable(Path(name))
            if not _is_device(Path(name)):
                clashes = (f"it is {use}" for other, use in taken.items() if _same(name, other))
                fault = next(clashes, fault)
        if fault:
            raise InputError(f"{flag} cannot write {name!r}: {fault}. Choose another.", "output")
        taken[name] = f"also given for {flag}"


def is_stream(name: str) -> bool:
    """Standard output, a pipe or a device."""
    is_special = os.path.exists(name) and not os.path.isfile(name)  # noqa: PTH110, PTH113
    return name in STANDARD_OUTPUTS or is_special


def is_screen(name: str | None) -> bool:
    """Whether no file is named, and standard output is a terminal."""
    return name is None and sys.stdout is not None and sys.stdout.isatty()


def save(name: str | None, text: str) -> None:
    """Write all of the text or none of it; to standard output where there is no name."""
    if name is None or name == STANDARD_STREAM:
        with _explained("standard output"):
            write(sys.stdout, text)
        return
    with replacing(name) as stream:
        stream.write(text)


@contextmanager
def replacing(name: str) -> Iterator[TextIO]:
    """A stream whose text takes the file's place only if the block ends without an error."""
    if _is_device(Path(name)):
        with _explained(name), _open(Path(name), "w") as stream:
            yield stream
        return
    path = Path(name).resolve()
    draft = path.with_name(f".stabrad-{os.urandom(6).hex()}.part")
    with _explained(name):
        try:
            with _open(draft, "x") as stream:
                if path.exists():
                    shutil.copymode(path, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def following(name: str) -> Iterator[TextIO]:
    """A stream that others can read as it grows, unless that would spoil an existing file."""
    if name == STANDARD_STREAM:
        yield sys.stdout
    elif Path(name).exists():
        with replacing(name) as stream:
            yield stream
    else:
        with _explained(name), _open(Path(name), "w") as stream:
            yield stream


def _open(path: Path, mode: str) -> TextIO:
    stream: TextIO = path.open(mode, encoding="utf-8", errors="backslashreplace", newline="")  # type: ignore[assignment]
    return stream


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write {name!r}: {error.strerror or error}. Choose another place.", "output"
        ) from error


def _is_device(path: Path) -> bool:
    """Pipes and devices are written in place: there is nothing in them to keep."""
    return path.exists() and not path.is_file()


def _same(one: str, other: str) -> bool:
    first, second = Path(one), Path(other)
    both_exist = first.exists() and second.exists()
    return first.samefile(second) if both_exist else first.resolve() == second.resolve()


def _unwritable(path: Path) -> str | None:
    if path.is_dir():
        return "it is a folder"
    if path.exists() and not os.access(path, os.W_OK):
        return "it is read-only"
    if _is_device(path):
        return None
    folder = path.resolve().parent
    if not folder.is_dir():
        return "its folder does not exist"
    return None if os.access(folder, os.W_OK) else "its folder is read-only"
