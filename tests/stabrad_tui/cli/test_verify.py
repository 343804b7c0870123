import json
from pathlib import Path

import pytest

ROADS = (
    "a;b;km;min;sd\nTurku;Salo;2,5;7;1\nSalo;Espoo;3;7;0\nEspoo;Turku;8;9;2\nEspoo;Pori;50;1;1\n"
)
READING = ("-c", "km", "--undirected", "--columns", "a,b")


@pytest.fixture
def proof(stabrad):
    Path("roads.csv").write_text(ROADS)
    question = ("-s", "Turku", "-t", "Espoo", "--errors", "sd", "--certificate", "proof.json")
    assert stabrad("roads.csv", *READING, *question).code == 0
    return Path("proof.json")


def test_a_certificate_brings_its_own_reading_options(stabrad, proof):
    done = stabrad("verify", "roads.csv", proof)
    assert (done.code, "Turku → Salo → Espoo has margin 5/6" in done.out) == (0, True)


@pytest.mark.parametrize(("old", "new"), [("2,5", "2,4"), (";50;", ";51;"), ("9;2", "9;3")])
def test_a_changed_number_in_the_file_is_noticed(stabrad, proof, old, new):
    Path("roads.csv").write_text(ROADS.replace(old, new))
    done = stabrad("verify", "roads.csv", proof)
    assert (done.code, "fingerprint differs" in done.err) == (1, True)


@pytest.mark.parametrize(
    "change", [{"directed": True}, {"cost": ["min"]}, {"cost": ["hours"]}, {"round": "2"}, {"x": 1}]
)
def test_altered_reading_options_are_rejected(stabrad, proof, change):
    certificate = json.loads(proof.read_text())
    certificate["reading"] |= change
    proof.write_text(json.dumps(certificate))

    done = stabrad("verify", "roads.csv", proof)
    assert (done.code, "The certificate fails" in done.err) == (1, True)


def test_swapped_arguments_are_explained(stabrad, proof):
    done = stabrad("verify", proof, "roads.csv")
    assert (done.code, "The network comes first" in done.err) == (2, True)


@pytest.mark.parametrize("instance", [(), ("--sample", "tie"), ("--random", 30)])
def test_a_built_in_instance_needs_no_file(stabrad, instance):
    stabrad(*instance, "-m", "exact", "--certificate", "proof.json")
    assert stabrad("verify", "proof.json").code == 0


@pytest.mark.parametrize("flags", [("-m", "nsga2"), ("-c", "time", "-c", "toll"), ("--tour",)])
def test_what_cannot_be_certified_is_refused(stabrad, flags):
    done = stabrad("--sample", "map", *flags, "--certificate", "proof.json")
    assert (done.code, "--certificate" in done.err, Path("proof.json").exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--no-edge", "1.4"), ("--no-edge 1.4", "1 edge left out")),
        (("--round", "0"), ("--round 0",)),
        (("--parallel", "cheapest"), ("--parallel cheapest", "1 edge")),
        (("--columns", "to,from"), ("--columns to,from",)),
    ],
)
def test_the_verdict_states_each_option_that_changed_what_was_read(stabrad, flags, words):
    Path("net.csv").write_text("from,to,cost\na,b,5\nb,c,5\na,c,1.4\na,b,7\nc,a,9\n")
    assert stabrad("net.csv", "-s", "a", "-t", "c", *flags, "--certificate", "proof.json").ok
    verdict = stabrad("verify", "net.csv", "proof.json").out
    assert [word for word in ("It holds only", *words) if word not in verdict] == []
