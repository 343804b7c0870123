import tracemalloc
from collections import Counter
from itertools import islice, permutations

import pytest

import solver
from solver.instances.generate import random_grid
from solver.instances.samples import load_sample
from solver.studies.pairs import Pairs, batches, choose_pairs

GRID = random_grid(2, 3)


def listed(tmp_path, content, graph=GRID):
    file = tmp_path / "pairs.txt"
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(choose_pairs(graph, str(file)).stream())


@pytest.mark.parametrize("count", [1, 7, 15, 16, 29, 30])
def test_drawn_pairs_are_distinct_and_follow_their_seed(count):
    pairs = choose_pairs(GRID, str(count), seed=3)
    drawn = list(pairs.stream())
    assert len(set(drawn)) == len(drawn) == pairs.count == count
    assert set(drawn) <= set(permutations(range(6), 2))
    assert drawn == list(pairs.stream()) == sorted(drawn)


@pytest.mark.parametrize("count", [6, 24])
def test_every_pair_is_as_likely_as_any_other(count):
    seen = Counter(p for seed in range(1500) for p in choose_pairs(GRID, str(count), seed).stream())
    assert len(seen) == 30
    assert all(abs(times - 50 * count) < 60 for times in seen.values())


def test_more_pairs_than_there_are_means_all():
    pairs = choose_pairs(GRID, "31")
    assert pairs.count == 30
    assert "only 30 pairs" in pairs.warnings[0]


@pytest.mark.parametrize(
    ("choice", "cause"),
    [("0", "at least 1"), ("-4", "at least 1"), ("zones", "TNTP"), ("al", "no file 'al'")],
)
def test_a_bad_choice_is_explained(choice, cause):
    with pytest.raises(solver.InputError, match=cause):
        choose_pairs(GRID, choice)


@pytest.mark.parametrize(
    "content",
    [
        "1,2\n6,1\n",
        "1 2\r\n\r\n6   1",
        "# deliveries\n1\t2\t40\n6\t1\t7\n",
        "\ufeffid;To;From\n9;2;1\n8;1;6\n",
        'source,target\r"1", "2"\r6,1\r',
        "origin,destination\n1,2\n6,1\n".encode("utf-16"),
    ],
)
def test_lists_are_read_as_people_save_them(tmp_path, content):
    assert listed(tmp_path, content) == [(0, 1), (5, 0)]


def test_names_may_hold_other_delimiters_or_look_like_a_header(tmp_path):
    file = tmp_path / "net.csv"
    file.write_text('source,target,cost\n"Paris, TX",Route 1,1\nu,v,2\n')
    graph = solver.load(file)
    for content, names in [
        ('"Paris, TX",Route 1\n', ("Paris, TX", "Route 1")),
        ("Route 1;Paris, TX\n", ("Route 1", "Paris, TX")),
        ("u,v\n", ("u", "v")),
        ("Route 1,Route 1\n", ("Route 1", "Route 1")),
    ]:
        assert [graph.nodes.names_of(p) for p in listed(tmp_path, content, graph)] == [names]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1,2\n3\n", "line 2"),
        ("1,2\n\n,3\n", "line 3"),
        ("from,to\n", "no pairs"),
    ],
)
def test_a_malformed_list_is_refused_before_any_work(tmp_path, content, cause):
    with pytest.raises(solver.InputError, match=cause):
        listed(tmp_path, content)


def test_batches_keep_the_order_and_keep_a_source_together():
    graph = random_grid(8, 8)
    pairs = choose_pairs(graph, "all")
    cut = list(batches(graph, pairs))
    assert [pair for batch in cut for pair in batch] == list(pairs.stream())
    assert len(cut) > 20
    assert sum(len({source for source, _ in batch}) for batch in cut) == 64


def test_a_list_that_mixes_its_sources_still_shares_their_work():
    mixed = [(source, target) for target in range(3, 600) for source in range(3)]
    assert list(batches(GRID, Pairs(len(mixed), 597, 3, lambda: iter(mixed), ""))) == [mixed]


@pytest.mark.parametrize("choice", ["all", "60000"])
def test_pairs_are_never_all_held(choice):
    graph = random_grid(30, 30)
    tracemalloc.start()
    seen = sum(map(len, islice(batches(graph, choose_pairs(graph, choice)), 70)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert seen >= 60_000
    assert peak < 15 * seen


def test_a_list_that_is_not_unicode_is_encoded_as_the_network_is(tmp_path):
    (tmp_path / "net.csv").write_bytes("from,to,km\nŁódź,Płock,1\n".encode("cp1250"))
    graph = solver.load(tmp_path / "net.csv", encoding="cp1250")
    assert listed(tmp_path, "Płock,Łódź\n".encode("cp1250"), graph) == [(1, 0)]


@pytest.mark.parametrize(
    "row",
    [
        "Central Station,Mill Road 12",
        "from;to\ncentral station;12, Mill Road",
        'name,source,target\nmine,Central Station,"@{2},{3}"',
        "@{0},{1},@{2},{3}",
        "@{0},{1} @{2},{3}",
        "{0},{1},{2},{3}",
        "{0}, {1}\tgeo:{2},{3}",
    ],
)
def test_a_list_takes_places(tmp_path, row):
    town = load_sample("town")
    degrees = town.coordinates[list(town.default_pair), ::-1].ravel()
    assert listed(tmp_path, row.format(*degrees), town) == [town.default_pair]


def test_places_that_are_unknown_or_in_doubt_are_warned_of():
    town = load_sample("town")
    pairs = choose_pairs(town, [("Central Station", "Nowhere"), ("@0,0", "@1,x"), ("A", "B")])
    assert next(pairs.stream()) == (town.default_pair[0], "Nowhere")
    told = ("no node, street or place 'Nowhere'", "far from", "no position", "in doubt: 2")
    assert all(words in warning for words, warning in zip(told, pairs.warnings, strict=True))
