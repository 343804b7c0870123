"""Certificates as files."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import solver
from solver import CertificateError, Graph, InputError
from solver.certificate.verify import part
from solver.formats import bypassing_cache
from stabrad_tui.options.settings import INSTANCE, LOADING, Settings
from stabrad_tui.runtime.job import Outcome, load_graph

#: The settings that make an instance without a file.
_BUILT_IN = tuple(name for name in INSTANCE if name != "file")


def certificate_of(outcome: Outcome) -> dict[str, Any]:
    certificate = solver.certify(outcome.graph, outcome.result)
    if outcome.settings.file is None:
        certificate["instance"] = outcome.settings.changed(_BUILT_IN)
    return certificate


def read_certificate(name: str) -> dict[str, Any]:
    try:
        certificate = json.loads(Path(name).read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read the certificate {name!r}: {error.strerror}.") from None
    except (ValueError, RecursionError):
        certificate = None
    if not isinstance(certificate, dict):
        raise InputError(
            f"{name!r} is no certificate. The network comes first: stabrad verify FILE CERTIFICATE."
        )
    return certificate


def verified_graph(file: str | None, certificate: dict[str, Any]) -> Graph:
    """The file, or else the sample or random instance, for which the certificate holds."""
    # One that names no rules was written before there were any.
    values = {"rules": "basic"} | _settings_in(certificate, "reading", LOADING)
    if file is None:
        if "instance" not in certificate:
            raise InputError("Name the network too: stabrad verify FILE CERTIFICATE.")
        values |= _settings_in(certificate, "instance", _BUILT_IN)
    try:
        return _verified(file, values, certificate)
    except (CertificateError, InputError):
        # A certificate names no default, and earlier releases had these two.
        cost = {"cost": [part(certificate, "cost_column", str)]}
        for defaults in (cost, {"directed": True}, cost | {"directed": True}):
            if file is not None and defaults.keys().isdisjoint(values):
                with suppress(CertificateError, InputError):
                    return _verified(file, values | defaults, certificate)
        raise


def _verified(file: str | None, values: dict[str, Any], certificate: dict[str, Any]) -> Graph:
    try:
        with bypassing_cache():
            graph = load_graph(Settings(file=file, **values))
    except InputError as fault:
        if fault.option not in values:
            raise
        raise CertificateError(
            f"The certificate fails: its reading does not fit. {fault}"
        ) from None
    solver.verify(graph, certificate)
    return graph


def _settings_in(certificate: dict[str, Any], key: str, names: tuple[str, ...]) -> dict[str, Any]:
    values = dict(part(certificate, key, dict))
    for name, value in values.items():
        words = isinstance(value, list) and all(isinstance(word, str) for word in value)
        if name in ("cost", "columns", "no_edge", "scenarios"):
            fits = words or isinstance(value, str)
        else:
            fits = name in names and isinstance(value, Settings.__annotations__[name])
        if not fits:
            raise CertificateError(f"The certificate fails: its {key} has a malformed {name!r}.")
    return values
