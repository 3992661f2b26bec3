"""Which parts of the kernel are ready as machine code. Asking for one that is not has it compiled meanwhile.

No result depends on this working: without machine code, the kernel's source runs as Python.
"""

import atexit
import os
import threading
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing

from aloha_tui.simulation.native.child import Child, CompilerError, can_start, describe
from aloha_tui.text import log

_NO_CACHE = (
    "The kernel is compiled at every start, as there is no folder for it that you alone can write. "
    "Name one in NUMBA_CACHE_DIR."
)


class _Loader:
    def __init__(self) -> None:
        self._addresses: dict[str, int] = {}
        self._begin()

    def _begin(self) -> None:
        """Reset the loader to want nothing. A fork needs this too: it keeps the code, but neither thread nor child."""
        self._changed = threading.Condition()
        self._wanted: list[str] = []
        self._given_up: set[str] = set()
        self._child: Child | None = None
        self._failure = self._unkept = ""
        self._warned = self._stopped = False

    def compiling(self) -> bool:
        return bool(self._wanted)

    def failure(self) -> str:
        """Why some part will never be machine code, or cannot be kept, as a message. Empty while nothing has failed."""
        return self._failure or self._unkept

    def warn_of_failure(self) -> None:
        """Say once why the kernel runs or starts slowly, if it does."""
        if self.failure() and not self._warned:
            self._warned = True
            log.warning(self.failure())

    def addresses(self, parts: Sequence[str], *, wait: float | None = 0) -> list[int] | None:
        """Where the parts' code stands, or None if it is not there after `wait` seconds, or never will be."""
        with self._changed:
            self._ask(parts, urgently=True)
            self._changed.wait_for(lambda: not set(parts) & set(self._wanted), wait)
            if self._addresses.keys() >= set(parts):
                return [self._addresses[part] for part in parts]
            return None

    def prepare(self, parts: Iterable[str]) -> None:
        """Have parts compiled or loaded in the background, for later."""
        with self._changed:
            self._ask(parts, urgently=False)

    def finish(self) -> None:
        """Wait until every part that was asked for is ready or given up."""
        with self._changed:
            self._changed.wait_for(lambda: not self._wanted)

    def stop(self) -> None:
        """End the compile, as this process is about to end."""
        self._stopped = True
        if child := self._child:
            child.kill()

    def _ask(self, parts: Iterable[str], *, urgently: bool) -> None:
        idle = not self._wanted
        missing = [part for part in parts if part in self._wanted or not self._load(part)]
        if self._failure:
            self._given_up.update(missing)
        elif missing:
            self._wanted = list(dict.fromkeys(missing + self._wanted if urgently else self._wanted + missing))
            if idle:
                threading.Thread(target=self._serve, name="compiling", daemon=True).start()

    def _load(self, part: str, code: bytes | None = None) -> bool:
        """Make a part callable from this code, or else from the cache. Return whether it now is."""
        if part not in self._addresses and part not in self._given_up:
            try:
                from aloha_tui.simulation.native import cache, machine_code  # LLVM is not needed for the first paint

                machine_code.check_executable_memory()
                if code := code or cache.read(part):
                    self._addresses[part] = machine_code.address_of(part, code)
            except Exception as error:
                self._fail("loaded", error)
        return part in self._addresses

    def _fail(self, step: str, error: Exception) -> None:
        cause = str(error) if isinstance(error, CompilerError) else describe(error)
        self._failure = self._failure or (
            f"The kernel could not be {step} ({cause}), so it runs as Python: "
            "the same results, some 200 times more slowly."
        )

    def _serve(self) -> None:
        from aloha_tui.simulation.native import cache

        with ExitStack() as stack:
            child, more = None, True
            while more and not self._stopped:
                part = self._wanted[0]
                try:
                    if not (code := cache.read(part)):  # another start may have made it since
                        if child is None and can_start():
                            child = self._child = stack.enter_context(closing(Child()))
                        if not cache.write(part, code := child.compile(part) if child else _compile_here(part)):
                            self._unkept = _NO_CACHE
                    with self._changed:
                        self._load(part, code)
                except Exception as error:
                    self._fail("compiled", error)
                with self._changed:
                    self._wanted = [other for other in self._wanted if other != part and not self._failure]
                    more = bool(self._wanted)
                    self._changed.notify_all()


def _compile_here(part: str) -> bytes:
    from aloha_tui.simulation.native.compiler import compile_part

    return compile_part(part)


_loader = _Loader()
compiling, addresses = _loader.compiling, _loader.addresses
failure, warn_of_failure = _loader.failure, _loader.warn_of_failure
prepare, finish, stop = _loader.prepare, _loader.finish, _loader.stop
atexit.register(stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_loader._begin)
