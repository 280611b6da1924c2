"""The running program, and the socket to its first rank."""

import contextlib
import os
import select
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import msgpack

# Seconds: between looks at a program that is starting, and until one that has lost its socket is ended.
_GLANCE = 0.05
_PATIENCE = 5.0

# Seconds for which a wait stays awake. Most answers come sooner, and waking a core can take as long.
_ALERTNESS = 2e-4
# A loop's answers take about as long each time, so a wait is also awake for this share of the last one's length, before and after it
# would end. Beside a wait longer than the second figure (s), waking costs too little for that.
_FORESIGHT, _LONG = 0.15, 0.05


class FarmError(RuntimeError):
    """The program could not start, or has ended. The farm cannot be used any more."""


class FarmWarning(UserWarning):
    """A warning of the program's."""


def find_program() -> str:
    """The program that CLUSTERFARM names, or else the one on the path."""
    name = os.environ.get("CLUSTERFARM") or "clusterfarm"
    path = shutil.which(name)
    if path is None:
        raise FarmError(f"{name} was not found; install ClusterFarm and put it on the path, or name the program in CLUSTERFARM")
    return os.path.abspath(path)


class Link:
    """Starts the program, and exchanges messages with it. The program ends when the socket closes, also if Python is killed."""

    def __init__(self, command: Sequence[str]) -> None:
        self.level = 0
        self._received = bytearray()
        self._unanswered = 1  # The first answer comes unasked.
        self._waited = 0.0
        self._ended: str | None = None
        self._warned: set[str] = set()
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the link
        with _private_listener() as (listener, path):
            try:
                # In a session of its own, so that Ctrl-C interrupts Python and leaves the farm alone.
                self.process = subprocess.Popen(
                    [*command, "--serve", path], stdin=subprocess.DEVNULL, stdout=self._output, stderr=subprocess.STDOUT,
                    start_new_session=True,
                )
            except OSError as error:
                self._output.close()
                raise FarmError(f"{command[0]} cannot be started: {error.strerror}") from None
            self._socket = self._accept(listener)
        self._watch = select.poll()
        self._watch.register(self._socket, select.POLLIN)
        self.description = self._await_answers()

    def ask(self, requests: Sequence[object]) -> Any:
        """Sends requests and returns their results. One that is refused raises ValueError; it and those after it change nothing."""
        if self._ended is not None:
            raise FarmError(self._ended)
        body = msgpack.packb(requests)
        self._unanswered += 1
        with contextlib.suppress(ConnectionError):
            self._socket.sendall(len(body).to_bytes(4, "little") + body)
        return self._await_answers()

    def is_idle(self) -> bool:
        """Whether the program is still there, and waits for a request."""
        return self._ended is None and self._unanswered == 0 and not self._watch.poll(0)

    def close(self) -> None:
        """Lets the program finish its files and end."""
        if self._ended is None:
            self._ended = "the farm is closed"
            # Closing alone would not tell the program while a forked child holds the socket too.
            with contextlib.suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)
            self._socket.close()
            if self.process.wait() != 0:
                raise self._failure()
            self._warn([line.removeprefix("warning: ") for line in self._take_output() if line.startswith("warning: ")])

    def _warn(self, texts: list[str]) -> None:
        for text in texts:
            if text not in self._warned:
                self._warned.add(text)
                warnings.warn(text, FarmWarning, stacklevel=7)

    def _take_output(self) -> list[str]:
        with self._output:
            self._output.seek(0)
            return self._output.read().decode(errors="replace").strip().splitlines()

    def _accept(self, listener: socket.socket) -> socket.socket:
        listener.settimeout(_GLANCE)
        try:
            while self.process.poll() is None:
                with contextlib.suppress(TimeoutError):
                    connection = listener.accept()[0]
                    connection.settimeout(None)
                    return connection
        except BaseException:
            self._end()
            self._output.close()
            raise
        raise self._failure()

    def _await_answers(self) -> Any:
        """Returns the latest result. Earlier answers are due if Ctrl-C interrupted the wait for them."""
        refusal, result, news = None, None, []
        while self._unanswered > 0:
            refusal, self.level, texts, result = msgpack.unpackb(self._next_message())
            self._unanswered -= 1
            news += texts
        self._warn(news)
        if refusal is not None:
            raise ValueError(refusal)
        return result

    def _next_message(self) -> bytes:
        while len(self._received) < (end := 4 + int.from_bytes(self._received[:4], "little")):
            try:
                piece = self._receive()
            except ConnectionError:
                piece = b""
            if not piece:
                self._socket.close()
                raise self._failure()
            self._received += piece
        message = bytes(self._received[4:end])
        del self._received[:end]
        return message

    def _receive(self) -> bytes:
        started = time.perf_counter()
        self._stay_awake(started + _ALERTNESS)
        if self._waited < _LONG:
            self._watch.poll(max(0, int(1000 * (started + (1 - _FORESIGHT) * self._waited - time.perf_counter()))))
            self._stay_awake(started + (1 + _FORESIGHT) * self._waited)
        piece = self._socket.recv(1 << 16)
        self._waited = time.perf_counter() - started
        return piece

    def _stay_awake(self, until: float) -> None:
        """Returns when an answer has come or the time is up, and leaves the core to any rank that wants it meanwhile."""
        while not self._watch.poll(0) and time.perf_counter() < until:
            os.sched_yield()

    def _failure(self) -> FarmError:
        """Waits for the program, which is ending, and returns what it had to say."""
        try:
            self.process.wait(_PATIENCE)
        except subprocess.TimeoutExpired:
            self._end()
        lines = self._take_output()
        said = [line.removeprefix("error: ") for line in lines if line.startswith("error: ")] or lines[-12:]
        status = self.process.returncode
        how = f"by signal {-status}" if status < 0 else f"with status {status}"
        self._ended = "\n".join([f"clusterfarm ended {how}:", *said])
        return FarmError(self._ended)

    def _end(self) -> None:
        """Ends the program or its launcher, which is first given the time to end its ranks."""
        for request in (signal.SIGTERM, signal.SIGKILL):
            with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
                if self.process.poll() is None:
                    os.killpg(self.process.pid, request)
                self.process.wait(_PATIENCE)


@contextlib.contextmanager
def _private_listener() -> Iterator[tuple[socket.socket, str]]:
    """A Unix socket in a folder that only this user can enter. Both are gone once the program has connected."""
    # A socket's path holds about 100 bytes, and batch systems like long ones for TMPDIR.
    parent = None if len(os.fsencode(tempfile.gettempdir())) < 70 else "/tmp"
    with tempfile.TemporaryDirectory(prefix="clusterfarm-", dir=parent) as folder, socket.socket(socket.AF_UNIX) as listener:
        path = os.path.join(folder, "link")
        listener.bind(path)
        listener.listen(1)
        yield listener, path
