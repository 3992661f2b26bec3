"""Which parts of the kernel are ready as machine code. Asking for one that is not has it compiled meanwhile."""

import atexit
import os
import threading
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing, suppress

from aloha_tui.model.errors import WorkError
from aloha_tui.simulation.native.child import Child


class _Loader:
    def __init__(self) -> None:
        self._addresses: dict[str, int] = {}
        self._begin()

    def _begin(self) -> None:
        """Also after a fork, which keeps the code, but neither the thread nor the child."""
        self._changed = threading.Condition()
        self._wanted: list[str] = []
        self._child: Child | None = None
        self._failure: Exception | None = None
        self._stopped = False

    def compiling(self) -> bool:
        return bool(self._wanted)

    def addresses(self, parts: Sequence[str], *, wait: float | None = 0) -> list[int] | None:
        """Where the parts' code stands, or None if it is not there after `wait` seconds. These are compiled next."""
        with self._changed:
            self._ask(parts, urgently=True)
            self._changed.wait_for(lambda: not set(parts) & set(self._wanted), wait)
            if self._addresses.keys() >= set(parts):
                return [self._addresses[part] for part in parts]
            if self._failure:
                raise WorkError(f"The kernel could not be compiled: {self._failure}. Reinstall numba and llvmlite.")
            return None

    def prepare(self, parts: Iterable[str]) -> None:
        """Have parts ready for later."""
        with self._changed:
            self._ask(parts, urgently=False)

    def finish(self) -> None:
        """Wait for all that was asked."""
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
        if missing and not self._failure:
            self._wanted = list(dict.fromkeys(missing + self._wanted if urgently else self._wanted + missing))
            if idle:
                threading.Thread(target=self._serve, name="compiling", daemon=True).start()

    def _load(self, part: str, code: bytes | None = None) -> bool:
        if part not in self._addresses:
            from aloha_tui.simulation.native import cache, machine_code  # LLVM is not needed for the first paint

            if code := code or cache.read(part):
                self._addresses[part] = machine_code.address_of(part, code)
        return part in self._addresses

    def _serve(self) -> None:
        from aloha_tui.simulation.native import cache

        with ExitStack() as stack:
            child = None
            with suppress(OSError):
                child = self._child = stack.enter_context(closing(Child()))
            more = True
            while more and not self._stopped:
                part = self._wanted[0]
                try:
                    if not (code := cache.read(part)):  # another start may have made it since
                        cache.write(part, code := self._compile(part, child))
                    with self._changed:
                        self._load(part, code)
                except Exception as error:
                    self._failure = error
                with self._changed:
                    self._wanted = [other for other in self._wanted if other != part and not self._failure]
                    more = bool(self._wanted)
                    self._changed.notify_all()

    def _compile(self, part: str, child: Child | None) -> bytes:
        with suppress(OSError):
            if child:
                return child.compile(part)
        if self._stopped:
            raise InterruptedError("the program is ending")
        from aloha_tui.simulation.native.compiler import compile_part  # no child can do it, so it is done here

        return compile_part(part)


_loader = _Loader()
compiling, addresses = _loader.compiling, _loader.addresses
prepare, finish, stop = _loader.prepare, _loader.finish, _loader.stop
atexit.register(stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_loader._begin)
