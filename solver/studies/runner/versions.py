"""Versions that differ on a cluster. Dask's own errors for that look like a bad address."""

import asyncio
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import distributed

from solver.core.errors import InputError

_ASKING_SECONDS = 2
_PACKAGE = "stabrad-tui"

#: Dask is only partly annotated.
_dask: Any = distributed


def check_stabrad(client: Any, address: str) -> None:
    """Refuse another version even if it would run, since its rows might differ."""
    found = client.get_versions(packages=[_PACKAGE])
    ours = found["client"]["packages"].get(_PACKAGE)
    for place, packages in _places(address, found["scheduler"], found["workers"]):
        # Where it runs from its sources, only the workers can tell its version.
        if (theirs := packages.get(_PACKAGE)) and ours and theirs != ours:
            raise other_stabrad(place, theirs, ours)


def other_stabrad(place: str, theirs: str, ours: str) -> InputError:
    return InputError(
        f"{place} has stabrad {theirs}, but this machine has {ours}. Install the same on the "
        "scheduler and on every worker.",
        "scheduler",
    )


def blame_dask(address: str, fault: BaseException) -> None:
    """After a fault, raise a better one if the cluster has another version of Dask or Python."""
    ours = {"distributed": _dask.__version__, "python": "{}.{}".format(*sys.version_info)}
    places = []
    with suppress(Exception):
        places = asyncio.run(asyncio.wait_for(_ask(address), _ASKING_SECONDS))
    for place, packages in places:
        theirs = {**packages, "python": ".".join(packages.get("python", "").split(".")[:2])}
        for package, name in (("distributed", "Dask"), ("python", "Python")):
            if theirs.get(package) and theirs[package] != ours[package]:
                raise InputError(
                    f"{place} has {name} {theirs[package]}, but this machine has {ours[package]}, "
                    f"and the study failed ({fault}). Install the same version on every machine.",
                    "scheduler",
                ) from None


async def _ask(address: str) -> list[tuple[str, Mapping[str, str]]]:
    """Without a client, which may be just what could not be made."""
    async with _dask.rpc(address) as scheduler:
        own, workers = await scheduler.versions(), {}
        with suppress(Exception):
            workers = await scheduler.broadcast(msg={"op": "versions"})
        return list(_places(address, own, workers))


def _places(
    address: str, scheduler: Mapping[str, Any], workers: Mapping[str, Any]
) -> Iterator[tuple[str, Mapping[str, str]]]:
    yield f"The scheduler at {address}", scheduler["packages"]
    for worker, found in workers.items():
        yield f"The worker {worker}", found["packages"]
