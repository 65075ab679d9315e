"""The decorators that every kernel uses, and the cache of compiled code.

numba does not rebuild a cached caller when a callee in another file changes, and it raises when it
has nowhere to write. So the cache folder is named after all the kernel sources and the target
processor, and caching is off when no folder is writable.
"""

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core import event

from kirchhoff.cache import cache_folder

# Inside kernels: a raw pointer (see simd.pointer) and a SIMD vector.
Pointer = Any
Vector = Any

log = logging.getLogger("kirchhoff")

# Kernels allocate nothing, so reference counting is compiled out.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def step(function: Callable[..., Any]) -> Any:
    """Compile a function that only other kernels call."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A step so short or so often called that the call itself would show in a profile."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the result for later runs."""
    folder = _folder()
    theirs = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        return numba.njit(cache=folder is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = theirs


@cache
def _folder() -> Path | None:
    target = (numba.config.CPU_NAME, numba.config.CPU_FEATURES, binding.get_host_cpu_name())
    digest = hashlib.sha256(repr((numba.__version__, target)).encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return cache_folder("kernels", digest.hexdigest()[:16])


class _Announcer(event.Listener):
    """Say once that the wait is the compiler."""

    announced = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__
        if not self.announced and module.startswith(__package__):
            self.announced = True
            reuse = "later runs reuse them" if _folder() else "no cache folder is writable"
            log.info("compiling kernels for this machine; %s", reuse)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
