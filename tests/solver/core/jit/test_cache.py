"""A small package of kernels is imported again and again, as by one run after another."""

import importlib
import sys

import pytest

from solver.core.jit import cache

SOURCES = {
    "__init__.py": "",
    "slots.py": "FIRST, SECOND = 0, 1\n",
    "pairs.py": "from collections import namedtuple\nPair = namedtuple('Pair', 'low high')\n",
    "parts/__init__.py": "",
    "parts/pick.py": (
        "from solver.core.jit.compiler import inlined\n"
        "from toy import (\n    slots,\n)\n"
        "@inlined\ndef pick(pair):\n    return pair[slots.FIRST]\n"
    ),
    "main.py": (
        "from solver.core.jit.compiler import kernel\n"
        "from toy.parts.pick import pick\n"
        "@kernel\ndef answer(pair):\n    return 10 * pick(pair) + pair.high\n"
    ),
}


def forget():
    for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
        del sys.modules[name]
    cache.sources_digest.cache_clear()
    cache._source.cache_clear()
    importlib.invalidate_caches()


def run():
    """The kernel's answer, and whether it came from the cache."""
    forget()
    answer = importlib.import_module("toy.main").answer
    return answer(importlib.import_module("toy.pairs").Pair(1, 2)), bool(answer.stats.cache_hits)


@pytest.fixture
def toy(tmp_path, monkeypatch):
    for name, source in SOURCES.items():
        path = tmp_path / "toy" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    for name in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "user"))
    yield tmp_path / "toy"
    forget()


def test_the_second_run_compiles_nothing(toy):
    assert [run(), run()] == [(12, False), (12, True)]
    assert cache.holds("toy.main")


@pytest.mark.parametrize(
    ("name", "old", "new", "answer"),
    [
        ("slots.py", "FIRST, SECOND", "SECOND, FIRST", 22),
        ("parts/pick.py", "return pair", "return 3 * pair", 32),
        ("pairs.py", "low high", "high low", 11),
    ],
)
def test_a_change_in_any_source_that_a_kernel_uses_is_seen(toy, name, old, new, answer):
    run()
    (toy / name).write_text(SOURCES[name].replace(old, new))
    assert run() == (answer, False)


def test_the_code_of_old_sources_is_dropped(toy):
    run()
    (toy / "slots.py").write_text("FIRST = 1\n")
    run()
    assert len(list(toy.rglob("*.nbc"))) == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda code: b"",
        lambda code: code[: len(code) // 2],
        lambda code: code[:900] + bytes([code[900] ^ 1]) + code[901:],
    ],
)
def test_a_damaged_cache_is_replaced(toy, damage):
    run()
    (path,) = toy.rglob("*.nbc")
    path.write_bytes(damage(path.read_bytes()))
    assert [run(), run()] == [(12, False), (12, True)]


def test_the_users_folder_serves_where_the_package_cannot_be_written(toy):
    (toy / "__pycache__").touch()
    assert [run(), run()] == [(12, False), (12, True)]


def test_no_folder_to_write_in_costs_only_time(toy):
    (toy / "__pycache__").touch()
    (toy.parent / "user").touch()
    assert [run(), run()] == [(12, False), (12, False)]
    assert not cache.holds("toy.main")


def test_numbas_variable_chooses_the_folder(toy, monkeypatch):
    run()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(toy.parent / "chosen"))
    assert [run(), run()] == [(12, False), (12, True)]
    assert any((toy.parent / "chosen").rglob("*.nbc"))
