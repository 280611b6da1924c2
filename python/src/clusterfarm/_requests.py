"""Makes one round trip of a control loop's command, step and readings. Waking the other program costs more than any request."""

from typing import Any

from ._commands import Command
from ._link import Link

Request = tuple[object, ...]


class Requests:
    """Asks the program, but holds back what can wait and asks ahead for what is likely to follow. A caller sees no difference."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.dropped: list[int] = []
        """Snapshots to forget. The garbage collector may drop one in the middle of a request, so the program hears of it later."""
        self._held: list[Request] = []
        self._leeway = 0
        self._commanded = False
        self._ahead: dict[str, bytes | None] = {}
        self._read: set[str] = set()
        self._read_before: set[str] = set()

    def ask(self, *request: object) -> Any:
        """Returns a request's result."""
        return self._send([request])[0]

    def command(self, command: Command) -> None:
        """Holds a command for the next request if the program has promised to obey its like, and else asks at once."""
        self._commanded = True
        if command.is_within(self._leeway) and not self._held and self.link.is_idle():
            self._held.append(command.request)
        else:
            self._send([command.request])

    def read(self, channel: str) -> bytes:
        """A channel of each turbine."""
        values = self._ahead.get(channel)
        result: bytes = values if values is not None and self.link.is_idle() else self.ask("read", channel)
        self._read.add(channel)
        return result

    def step(self, count: int) -> None:
        """Steps, and brings back the channels that were read after each of the last two steps."""
        channels = sorted(self._read & self._read_before)
        requests: list[Request] = [("step", count), *(("read ahead", channel) for channel in channels)]
        if self._commanded:
            requests.append(("leeway",))
        commanded, self._commanded = self._commanded, False
        self._read, self._read_before = set(), self._read
        self._ahead, self._leeway = {}, 0
        results = self._send(requests)
        self._ahead, self._leeway = dict(zip(channels, results[1:], strict=False)), results[-1] if commanded else 0

    def restore(self, number: int) -> None:
        """Restores a snapshot, for which nothing has been read or promised."""
        self._ahead, self._leeway = {}, 0
        self.ask("restore", number)

    def _send(self, requests: list[Request]) -> list[Any]:
        while self.dropped:
            self._held.append(("forget", self.dropped.pop()))
        held, self._held = self._held, []
        results: list[Any] = self.link.ask(held + requests)
        return results[len(held):]
