"""Workers that are spawned import the user's script first."""

import subprocess
import sys

import pytest

SCRIPT = """
import threading
import networkx as nx
import solver

# With another thread alive, workers are spawned on every system.
threading.Thread(target=threading.Event().wait, daemon=True).start()
if {guard}:
    # Far more than a pipe holds.
    roads = solver.from_networkx(nx.path_graph(20_000), weight="hops")
    print(len(solver.survey(roads, pairs=[(0, 1), (1, 2)], jobs=2)))
"""


@pytest.mark.parametrize("guard", ["True", "__name__ == '__main__'"])
def test_a_script_without_a_main_guard_is_told_so(tmp_path, guard):
    (script := tmp_path / "script.py").write_text(SCRIPT.format(guard=guard))
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    if guard == "True":
        assert 'under: if __name__ == "__main__":' in done.stderr.splitlines()[-1]
    else:
        assert (done.stdout, done.stderr) == ("2\n", "")
