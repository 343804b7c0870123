"""The decorators that make kernels, and a way to wait for the compiler that can be stopped."""

import atexit
import inspect
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast
from weakref import WeakSet

import numba
from numba.core import caching, compiler, event, serialize
from numba.extending import register_jitable

from solver.core.control import Control
from solver.core.events import StageStarted
from solver.core.interruptible import run_abandonable
from solver.core.jit import (
    COMPILER_THREAD,
    CompileError,
    cache,
    compiler_threads,
    filled,
    lists,
    using_numba,
)

Function = TypeVar("Function", bound=Callable[..., Any])
T = TypeVar("T")

if numba.config.DISABLE_JIT:
    raise CompileError("NUMBA_DISABLE_JIT switches numba off")

#: The runs that have been told of the wait.
_told: WeakSet[Control] = WeakSet()
_exiting = threading.Event()
#: The plain functions that kernels may call.
_parts: set[Callable[..., Any]] = {filled}


def kernel(function: Function, **options: bool) -> Function:
    """Compile on first use, keep the code between runs, and release the GIL."""
    with using_numba():
        _register_parts(function)
        compiled = numba.njit(function, nogil=True, no_cfunc_wrapper=True, **options)
        compiled._cache = _KernelCache(function, options)
    return cast(Function, compiled)


def _register_parts(function: Callable[..., Any]) -> None:
    """Let a kernel call the plain functions of its own package that it names, and those theirs."""
    package = function.__module__.partition(".")[0]
    for part in map(function.__globals__.get, function.__code__.co_names):
        if inspect.isfunction(part) and part.__module__.startswith(package) and part not in _parts:
            _parts.add(part)
            register_jitable(part)
            _register_parts(part)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so is spared counting references to its arrays."""
    return kernel(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A small function that is compiled into each kernel that calls it."""
    return cast(Function, numba.njit(function, inline="always"))


def call(control: Control, function: Callable[..., T], *arguments: Any) -> T:
    """``prepare`` the kernel, and run it."""
    if not function.overloads:  # type: ignore[attr-defined]
        prepare(control, function, *arguments)
    return function(*arguments)


def prepare(control: Control, function: Any, *arguments: Any) -> None:
    """Load or compile a kernel for such arguments. A stop ends the wait, but not the work."""
    signature = tuple(map(numba.typeof, arguments))
    if signature in function.overloads:
        return
    control.check()

    def tell() -> None:
        if function._cache.missed and control not in _told:
            _told.add(control)
            control.emit(StageStarted("Compiling the search, which is done only once"))

    def compile_it() -> None:
        with using_numba():
            function.compile(signature)

    run_abandonable(compile_it, control, COMPILER_THREAD, tell)


class _KernelCache(caching.NullCache):  # type: ignore[misc]
    """Stands in for numba's cache. Whatever goes wrong in it, the kernel is compiled anew."""

    def __init__(self, function: Callable[..., Any], options: dict[str, bool]) -> None:
        self._module = function.__module__
        # Read now, since an upgrade may replace the files before the first call.
        cache.sources_digest(self._module)
        sources = cache.sources_digest(__name__), cache.sources_digest(lists.__name__)
        self._identity = function.__qualname__, options, sources, numba.__version__, sys.version
        self.missed = False

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        with suppress(Exception):
            if code := cache.read(self._module, self._entry(signature, context.codegen())):
                return compiler.CompileResult._rebuild(context, *pickle.loads(code))
        self.missed = True
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):
            if not result.library.has_dynamic_globals:
                code = serialize.dumps(result._reduce())
                cache.write(self._module, self._entry(signature, result.codegen), code)

    def _entry(self, signature: Any, codegen: Any) -> str:
        return repr((self._identity, list(map(_layout, signature)), codegen.magic_tuple()))


def _layout(kind: Any) -> object:
    """A type with the names of its fields.

    A named tuple may be defined in a module that the kernel's does not import. The digest of the
    sources would then miss a change in the order of its fields.
    """
    parts = getattr(kind, "types", ())
    return str(kind), getattr(kind, "fields", None), list(map(_layout, parts))


class _AbandonAtExit(event.Listener):  # type: ignore[misc]
    """Ends the compiler's thread at its next pass, once the process is exiting."""

    def on_start(self, _: object) -> None:
        if _exiting.is_set() and threading.current_thread().name == COMPILER_THREAD:
            raise SystemExit

    def on_end(self, _: object) -> None:
        pass


@atexit.register
def _finish() -> None:
    """End the compiler between two of its passes: LLVM must not be unloaded while at work."""
    _exiting.set()
    for thread in compiler_threads():
        thread.join()


event.register("numba:run_pass", _AbandonAtExit())
