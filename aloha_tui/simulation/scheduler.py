"""The line to a Dask scheduler. Nothing here waits without an end: a thread of its own keeps watch."""

import logging
import re
import threading
import time
import warnings
from contextlib import suppress
from itertools import product
from typing import Any

from aloha_tui.text import InputError, quoted
from aloha_tui.text.errors import UnreachableError

CONNECT_SECONDS = 5
WATCH_SECONDS = 0.5
SILENT_SECONDS = 2
"""After so long without an answer, that is said."""


class _Silence:
    """Dask logs tracebacks for failures that are reported here in one sentence. So it is quiet while a line is open."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._lines: set[object] = set()
        self._levels: dict[str, int] = {}

    def begin(self, line: object) -> None:
        with self._lock:
            self._lines.add(line)
            for name in ("distributed", "distributed.client", "tornado", "asyncio"):
                self._levels.setdefault(name, logging.getLogger(name).level)
                logging.getLogger(name).setLevel(logging.CRITICAL + 1)

    def end(self, line: object) -> None:
        with self._lock:
            self._lines.discard(line)
            while self._levels and not self._lines:
                name, level = self._levels.popitem()
                logging.getLogger(name).setLevel(level)


_silence = _Silence()


class Scheduler:
    def __init__(self, address: str) -> None:
        self.address = address
        self.workers: dict[str, Any] = {}
        """The workers, as the scheduler last listed them."""
        self._heard_at = self._needed_at = time.monotonic()
        self._needed, self._closed = threading.Event(), False
        self._named = f"scheduler = {quoted(address)}"
        if not re.fullmatch(r"((tcp|tls)://)?[\w.\-\[\]:]+:\d{1,5}", address):
            raise InputError(f"{self._named} is not an address. Write tcp://HOST:PORT.", "scheduler")
        try:
            self.client = self._connect()
        except BaseException:
            _silence.end(self)
            raise
        try:
            self.check_versions("Python")
        except BaseException:
            self.close()
            raise
        self._ask()
        threading.Thread(target=self._watch, name="scheduler", daemon=True).start()

    def _connect(self) -> Any:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "A scheduler needs Dask, which is not installed. In the clone, run: pip install '.[cluster]'",
                "scheduler",
            ) from None
        _silence.begin(self)
        if self.address.startswith("tls://") and not distributed.Security().tls_ca_file:
            raise InputError(
                f"{self._named} needs certificates. Name them in Dask's configuration, under distributed.comm.tls.",
                "scheduler",
            )
        try:
            with warnings.catch_warnings(action="ignore", category=distributed.versions.VersionMismatchWarning):
                return distributed.Client(self.address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # whatever answers at a wrong port can fail in any way
            raise InputError(f"{self._named} {_why_not(error)}", "scheduler") from None

    def _call(self, name: str, **arguments: object) -> Any:
        return self.client.sync(getattr(self.client.scheduler, name), callback_timeout=CONNECT_SECONDS, **arguments)

    def _ask(self) -> None:
        with suppress(Exception):  # a failure counts as silence
            identity = self._call("identity", n_workers=-1)
            self.workers, self._heard_at = identity["workers"], time.monotonic()

    def _watch(self) -> None:
        """Ask the scheduler again and again, but only while there is work, so that an idle app stays idle."""
        while self._needed.wait() and not self._closed:
            self._needed.clear()
            self._ask()
            time.sleep(WATCH_SECONDS)

    @property
    def connected(self) -> bool:
        return bool(self.client.status == "running")

    @property
    def silent(self) -> bool:
        """Whether the scheduler has not answered for a while. Asking this keeps it watched."""
        if (now := time.monotonic()) - self._needed_at > SILENT_SECONDS:  # nobody has asked it meanwhile
            self._heard_at = now
        self._needed_at = now
        self._needed.set()
        return now - self._heard_at > SILENT_SECONDS

    def reconnect(self) -> None:
        if self.connected:
            return
        self.close_client()
        try:
            self.client = self._connect()
        except InputError:
            raise self.lost() from None
        self._ask()

    def lost(self) -> UnreachableError:
        return UnreachableError(f"The scheduler at {self.address} was lost. Start it again.")

    def check_versions(self, *programs: str) -> None:
        """Refuse a scheduler or a worker with another "Python" or "Dask", whose failures would look like any other."""
        from distributed.versions import get_versions

        ours, theirs = _versions_in(get_versions()), {}
        with suppress(Exception):
            theirs["The scheduler"] = self._call("versions")
            workers = self._call("broadcast", msg={"op": "versions"}, on_error="ignore")
            theirs |= {f"The worker at {address}": report for address, report in workers.items()}
        for (who, report), program in product(theirs.items(), programs):
            if (version := _versions_in(report)[program]) != ours[program]:
                raise InputError(
                    f"{who} runs {program} {version}, but this is {ours[program]}. Install one version everywhere."
                )

    def close_client(self) -> None:
        def close(client: Any) -> None:
            with suppress(Exception):
                client.close(timeout=1)

        closing = threading.Thread(target=close, args=[self.client], daemon=True)
        closing.start()
        closing.join(1.5)

    def close(self) -> None:
        self._closed = True
        self._needed.set()
        self.close_client()
        _silence.end(self)


def _versions_in(report: Any) -> dict[str, str]:
    """The versions that must be the same everywhere. Of Python's, the last number does not count."""
    return {"Python": ".".join(report["host"]["python"].split(".")[:2]), "Dask": report["packages"].get("distributed")}


def _why_not(error: BaseException) -> str:
    causes = " ".join(map(repr, (error, error.__cause__, error.__context__))).lower()
    if "ssl" in causes or "certificate" in causes:
        return "refused the certificates, or they cannot be read. Check distributed.comm.tls in Dask's configuration."
    if not isinstance(error, OSError):
        return (
            "answered, but not as this version of Dask expects. Install one version everywhere, or check the address."
        )
    return f"did not answer in {CONNECT_SECONDS} s. Start `dask scheduler` there, or check the address."
