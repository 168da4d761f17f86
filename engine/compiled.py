"""The decorators that compile kernels, and where the compiled code is kept."""

import hashlib
import os
import tempfile
import threading
from collections.abc import Callable
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from . import clock
from .kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_module_digests: dict[str, str] = {}
_configuring = threading.Lock()


class _PauseWhileCompiling(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        clock.pause()

    def on_end(self, _: object) -> None:
        clock.resume()


event.register("numba:compiler_lock", _PauseWhileCompiling())


def lean_kernel(function: Function) -> Function:
    """Compile a function that releases the GIL, allocates nothing and calls only other kernels.

    It does no reference counting, which in hot loops costs more than the work and makes threads contend.
    """
    return cast(Function, _Kernel(function))


def inline_kernel(function: Function) -> Function:
    """A lean kernel that is pasted into its callers, which lets it return a slice of an array."""
    _digest(function)
    return cast(Function, numba.njit(inline="always")(function))


class _Kernel:
    """One function, compiled on demand for calls from Python and for calls from other kernels.

    Most are only ever called by kernels, and the code that unpacks Python's arguments is slow to compile.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self._function, self._folder_name = function, _digest(function)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._for_python(*arguments, **keywords)

    @cached_property
    def _for_python(self) -> Any:
        return self._dispatcher(self._folder_name)

    @cached_property
    def _numba_type_(self) -> Any:
        self._for_kernels = dispatcher = self._dispatcher(f"{self._folder_name}-inner", no_cpython_wrapper=True)
        # numba would compile a callee again for each constant that it is called with.
        resolve = dispatcher.get_call_template
        dispatcher.get_call_template = lambda types, keywords: resolve(
            tuple(map(numba.types.unliteral, types)), keywords
        )
        return dispatcher._numba_type_

    def _dispatcher(self, folder_name: str, **options: bool) -> Any:
        folder = _writable_folder(folder_name)
        options.update(_nrt=False, nogil=True, no_cfunc_wrapper=True, cache=folder is not None)
        with _configuring:
            users_folder = numba.config.CACHE_DIR
            numba.config.CACHE_DIR = str(folder or "")
            try:
                return numba.njit(error_model="numpy", **options)(self._function)
            finally:
                numba.config.CACHE_DIR = users_folder


def _digest(function: Callable[..., Any]) -> str:
    """Identify a module's source together with that of the kernels and tuples that it imports by name.

    numba alone misses an edit to a callee in another file, and would run stale code.
    """
    module = function.__module__
    if module not in _module_digests:
        digest = hashlib.sha256(Path(function.__code__.co_filename).read_bytes())
        digest.update(os.environ.get("NUMBA_BOUNDSCHECK", "").encode())
        for name, value in sorted(function.__globals__.items()):
            digest.update(_module_digests.get(getattr(value, "__module__", None) or "", "").encode())
            if isinstance(value, type):
                digest.update(repr(getattr(value, "_fields", "")).encode())
            elif name.isupper() and isinstance(value, int | float):
                digest.update(repr(value).encode())
        _module_digests[module] = digest.hexdigest()[:16]
    return _module_digests[module]


@cache
def _writable_folder(name: str) -> Path | None:
    folder = cache_folder() / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
