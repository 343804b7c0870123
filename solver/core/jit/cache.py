"""Compiled code between runs. A file that is stale, damaged or out of reach counts as missing.

numba's own cache watches only the file that holds a kernel, though constants and functions from
other files are compiled in, and it trusts whatever it reads.
"""

import hashlib
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r"^ *(?:from ([\w.]+) )?import (\([^)]*\)|.*)", re.MULTILINE)
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def read(module: str, entry: str) -> bytes | None:
    """What was written under this name, if the module's sources are still the same."""
    for folder in _folders(module):
        with suppress(OSError):
            stored = (folder / _file_name(module, entry)).read_bytes()
            checksum, code = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(code).digest():
                return code
    return None


def write(module: str, entry: str, code: bytes) -> None:
    """Keep the code in the first folder that takes it, and drop that of other sources."""
    for folder in _folders(module):
        path = folder / _file_name(module, entry)
        draft = path.with_suffix(f".{os.getpid()}.tmp")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(path)
        except OSError:
            with suppress(OSError):
                draft.unlink()
            continue
        with suppress(OSError):
            for other in folder.glob(f"{_short(module)}-*.nbc"):
                if not other.name.startswith(_prefix(module)):
                    other.unlink()
        return


def holds(module: str) -> bool:
    """Whether kernels of this module have been compiled from its present sources."""
    with suppress(OSError):
        return any(any(folder.glob(f"{_prefix(module)}*.nbc")) for folder in _folders(module))
    return False


@cache
def sources_digest(module: str) -> str:
    """Of the module, and of all that it imports from its own package, however indirectly."""
    package = module.partition(".")[0]
    sources, waiting = {}, [module]
    while waiting:
        name = waiting.pop()
        if name not in sources and name.partition(".")[0] == package:
            sources[name] = _source(name)
            waiting.extend(_imported(sources[name]))
    return _digest(repr(sorted(sources.items())))


def _imported(source: str) -> Iterator[str]:
    """Every name that may be a module which the source imports."""
    for parent, names in _IMPORT.findall(source):
        yield parent
        for name in re.findall(r"[\w.]+", names):
            yield f"{parent}.{name}" if parent else name


@cache
def _source(module: str) -> str:
    """Empty for a name that is no module."""
    place = _place(module)
    for path in (Path(f"{place}.py"), place / "__init__.py"):
        with suppress(OSError):
            return path.read_text(encoding="utf-8")
    return ""


def _place(module: str) -> Path:
    package, *inside = module.split(".")
    top = getattr(sys.modules.get(package), "__file__", None) or package
    return Path(top).parent.joinpath(*inside)


def _folders(module: str) -> list[Path]:
    """Where its code may be kept: NUMBA_CACHE_DIR, or else beside it and in the user's cache."""
    if not _source(module):
        # Without sources, nothing would tell old code from new.
        return []
    home = _place(module).parent
    own = Path("stabrad", _digest(str(home)))
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [chosen / own]
    folders = [home / "__pycache__"]
    with suppress(RuntimeError):
        user = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
        folders.append((user or Path.home() / ".cache") / own)
    return folders


def _file_name(module: str, entry: str) -> str:
    return f"{_prefix(module)}{_digest(entry)}.nbc"


def _prefix(module: str) -> str:
    return f"{_short(module)}-{sources_digest(module)}-"


def _short(module: str) -> str:
    return module.rpartition(".")[2]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:20]
