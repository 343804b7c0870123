"""The one way to run a kernel, whether as it stands or compiled.

A kernel here is a function in the Python that numba accepts. As it stands it takes integers of any
width. Compiled, it takes arrays of integers that are wide enough, and gives the same results. Its
last argument is ``halt``: it must give up soon after ``halt[0]`` becomes true.

A caller writes its work once, against a ``Runner``, and need not know which form it gets::

    def work(run: Runner) -> int:
        return run(run.indices(heads), run.numbers(costs))

    Kernel(search, compile_seconds=2).run(work, control, largest=total_cost, steps=len(heads))
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

from solver.core.arrays import np
from solver.core.column import Column
from solver.core.control import Control
from solver.core.interruptible import run_interruptible
from solver.core.jit import using_numba
from solver.core.jit.switch import Switch

if TYPE_CHECKING:
    from numpy.typing import NDArray

T = TypeVar("T")

#: Of int64, or of Python integers where a value may pass ``ROOM``.
Integers: TypeAlias = "NDArray[Any]"

#: The most that a weight or a distance may be in an int64, since kernels add up a few of them.
ROOM = 2**60
_SPARE_BITS = 3
#: A call that may take more steps than this gets a thread, so that it can be stopped.
_LONG_CALL = 10_000_000
_LOOKS_PER_CHECK = 1024


def integer_type(largest: int) -> type:
    """The type of an array of ``Integers`` whose values reach this far."""
    return np.int64 if largest < ROOM else object


class Keeper(Protocol):
    """A graph or a table of arcs, which keeps what has been derived from it."""

    def derived(self, key: Hashable, build: Callable[[], T]) -> T: ...


class Kernel:
    """A function, and the choice between running it in Python and compiling it.

    ``compile_seconds`` is roughly how long it takes to compile. Integers of up to ``widest`` bits
    are compiled. To go past 64, the function must write ``0 * cost[0]`` in place of ``0``, so that
    each number that it makes is as wide as its inputs.
    """

    def __init__(self, function: Callable[..., Any], compile_seconds: float, widest: int = 64):
        self.function = function
        self._widest = widest
        self.switch = Switch(function.__module__, compile_seconds)
        #: The widths for which it has been compiled or loaded.
        self.loaded: set[int] = set()

    def run(
        self,
        work: Callable[[Runner], T],
        control: Control,
        *,
        largest: int,
        steps: int,
        seconds_ahead: float = 0.0,
    ) -> T:
        """Give ``work`` a runner of the kernel, in whichever form pays.

        No weight or distance may pass ``largest``, and no call take more than about ``steps``.
        ``seconds_ahead`` is what such work, now and to come, would take in Python. If the compiler
        fails, ``work`` is called a second time.
        """
        control.check()
        bits = self.bits_for(largest)
        in_python = partial(work, Runner(self, control, bits))
        if bits > self._widest:
            return in_python()
        compiled = partial(work, _CompiledRunner(self, control, bits, steps > _LONG_CALL))
        return self.switch.run(compiled, in_python, control, seconds_ahead)

    @staticmethod
    def bits_for(largest: int) -> int:
        """The width of the narrowest integer with room for this much: 64, 128, 256 and so on."""
        return max(64, 1 << (largest.bit_length() + _SPARE_BITS).bit_length())

    @cached_property
    def compiled(self) -> Callable[..., Any]:
        from solver.core.jit.compiler import kernel

        return kernel(self.function)


class Runner:
    """Calls a kernel as it stands, and turns arrays into what it then reads.

    What ``numbers`` and ``indices`` return may share its memory with the array.
    """

    def __init__(self, kernel: Kernel, control: Control, bits: int) -> None:
        self._kernel, self._control, self._bits = kernel, control, bits
        #: Runners of one form can share their inputs.
        self.form = type(self).__name__, bits

    def __call__(self, *arguments: Any) -> Any:
        """Raises ``StoppedError`` if it is stopped."""
        return self._kernel.function(*arguments, _Halt(self._control))

    def numbers(self, values: Integers) -> Any:
        """Weights, distances or amounts. A table keeps its rows."""
        if self._bits > 64 or values.ndim > 1:
            return values.tolist()
        return self.indices(values.astype(np.int64, copy=False))

    def indices(self, values: NDArray[Any]) -> Any:
        """Vertices, arcs, edges or marks."""
        return np.require(values, requirements=("C_CONTIGUOUS", "ALIGNED")).data

    def kept(self, keeper: Keeper, key: Hashable, convert: Callable[[], T]) -> T:
        """An input that is converted once for all calls, and never written to."""
        return keeper.derived((key, self.form), convert)

    def column(self, keeper: Keeper, column: Column) -> Any:
        """Its units, by edge."""
        return self.kept(keeper, column, lambda: self.numbers(column.units))

    def array(self, numbers: Any) -> Integers:
        """Undoes ``numbers``, after the kernel has written to them."""
        if self._bits == 64:
            return np.asarray(numbers, dtype=np.int64)
        return np.array(numbers, dtype=object)


class _Halt:
    """In Python, a kernel's look at ``halt[0]`` can ask the control itself."""

    def __init__(self, control: Control) -> None:
        self._control, self._looks = control, 0

    def __getitem__(self, _: int) -> bool:
        self._looks += 1
        if self._looks % _LOOKS_PER_CHECK == 0:
            self._control.check()
        return False


class _CompiledRunner(Runner):
    """Compiled code cannot ask to stop. A long call gets a thread, and a stop sets ``halt``."""

    def __init__(self, kernel: Kernel, control: Control, bits: int, is_long: bool) -> None:
        super().__init__(kernel, control, bits)
        self._is_long = is_long

    def __call__(self, *arguments: Any) -> Any:
        kernel, halt = self._kernel, np.zeros(1, dtype=bool)
        if self._bits not in kernel.loaded:
            from solver.core.jit.compiler import prepare

            prepare(self._control, kernel.compiled, *arguments, halt)
            kernel.loaded.add(self._bits)
        call = partial(kernel.compiled, *arguments, halt)
        if not self._is_long:
            return call()
        outcome = run_interruptible(call, partial(halt.fill, True), self._control)
        if halt[0]:
            self._control.check()
        return outcome

    def numbers(self, values: Integers) -> Any:
        if self._bits == 64:
            return self.indices(values)
        with using_numba():
            from solver.core.jit.wide import WideArray

        size = self._bits // 8
        items = (value.to_bytes(size, sys.byteorder, signed=True) for value in values.tolist())
        return np.frombuffer(bytearray().join(items), dtype=f"V{size}").view(WideArray)

    def indices(self, values: NDArray[Any]) -> Any:
        # One type of array, so that a kernel is compiled once whoever made its inputs.
        if values.dtype == np.int64 and values.flags.carray:
            return values
        return np.array(values, dtype=np.int64, order="C")

    def array(self, numbers: Any) -> Integers:
        if isinstance(numbers, np.ndarray) and numbers.dtype.kind == "V":
            items = numbers.tolist()
            numbers = [int.from_bytes(item, sys.byteorder, signed=True) for item in items]
        return super().array(numbers)
