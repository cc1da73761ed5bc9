"""Finds the host and its plugins, and makes its calls answer Ctrl-C."""

from __future__ import annotations

import functools
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from steelyard._flags import as_arguments
from steelyard.errors import CaseError, Failure, Interrupted, SteelyardWarning

if TYPE_CHECKING:
    from steelyard import _native

T = TypeVar("T")
PathName: TypeAlias = "str | os.PathLike[str]"

# The program has a host already, and protobuf aborts when a second one registers its schemas.
inside_the_program = False


def _require_own_host() -> None:
    if inside_the_program:
        raise Failure("a criterion that the program has loaded cannot run a study of its own")


def new_session() -> _native.Session:
    _require_own_host()
    from steelyard import _native

    return _native.Session()


@functools.cache
def _library_folder() -> bytes:
    package = Path(__file__).resolve().parent
    # In a wheel, in a build tree, and in an installed tree.
    for relative in ["lib/steelyard", "../../lib/steelyard", "../../../steelyard"]:
        if (package / relative / "host").is_dir():
            return os.fsencode((package / relative).resolve())
    raise Failure(f"the plugins that belong to {package} are missing")


def paths_of(paths: PathName | Iterable[PathName]) -> list[bytes]:
    return [os.fsencode(p) for p in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)]


def _load_plugins(plugin_path: list[bytes], entries: list[int]) -> _native.Plugins:
    _require_own_host()
    from steelyard import _native

    return _native.Plugins(_library_folder(), plugin_path, entries)


@functools.cache
def _bundled_plugins() -> _native.Plugins:
    return _load_plugins([], [])


def plugins_with(plugin_path: list[bytes], entries: list[int]) -> _native.Plugins:
    """The user's folders are read each time, since a criterion may have been edited."""
    if not plugin_path and not entries and not os.environ.get("STEELYARD_PLUGIN_PATH"):
        return _bundled_plugins()
    return _load_plugins(plugin_path, entries)


def _naming_arguments(call: Callable[[], T]) -> T:
    try:
        return call()
    except CaseError as error:
        error.args = (as_arguments(str(error)),)
        raise


def interruptibly(
    call: Callable[[], T],
    stop: Callable[[], None] | None = None,
    keep: Callable[[Interrupted, T], None] | None = None,
) -> T:
    """Python runs a signal's handler only on its main thread, so that thread must only wait.

    On Ctrl-C this calls `stop`, and waits for the call to wind up. What it still returns goes to
    `keep`. Without `stop`, or at a second Ctrl-C, the call is left to end by itself.
    """
    call = functools.partial(_naming_arguments, call)
    if threading.current_thread() is not threading.main_thread():
        return call()
    returned: list[T] = []
    raised: list[BaseException] = []
    done = threading.Event()

    def work() -> None:
        try:
            returned.append(call())
        except BaseException as error:
            raised.append(error)
        finally:
            done.set()

    try:
        threading.Thread(target=work, name="steelyard").start()
        # A signal that another thread has received does not end the wait.
        while not done.wait(0.1):
            pass
    except BaseException as cause:
        if stop is not None:
            stop()
            done.wait()
        if not isinstance(cause, KeyboardInterrupt):
            raise
        interrupted = Interrupted()
        if returned and keep is not None:
            keep(interrupted, returned[0])
        raise interrupted from None
    if raised:
        raise raised.pop()
    return returned.pop()


def warn(texts: Iterable[str]) -> None:
    """At the user's line that called the package."""
    for text in texts:
        level, frame = 1, sys._getframe()
        while frame.f_back is not None and frame.f_globals.get("__package__") == "steelyard":
            level, frame = level + 1, frame.f_back
        warnings.warn(as_arguments(text), SteelyardWarning, level)
