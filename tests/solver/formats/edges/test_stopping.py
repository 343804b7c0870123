import pytest

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.formats.source.progress import reading_under, watched


def test_a_long_loop_ends_with_the_batch_in_which_it_is_stopped():
    seen = []
    with reading_under(Control(stop=lambda: len(seen) > 4)), pytest.raises(StoppedError):
        seen.extend(watched(range(100), every=4))
    assert seen == list(range(8))
