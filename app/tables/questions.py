"""How a reader says that it cannot go on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from app.errors import InputError

MAX_QUOTED_CHARACTERS = 60


@dataclass(frozen=True)
class Option:
    value: str
    label: str


class Question(InputError):
    """The file leaves a choice open. `field` names it; read the file again with one of `options` as its value.

    Without options, the answer is typed.
    """

    def __init__(
        self, field: str, message: str, options: Mapping[str, str] | Iterable[str] = (), flag: str | None = None
    ) -> None:
        super().__init__(field, message)
        labels = options if isinstance(options, Mapping) else {value: value for value in options}
        self.options = tuple(Option(value, label) for value, label in labels.items())
        self.flag = flag or "--" + field.replace("_", "-")


def refusal(message: str) -> InputError:
    return InputError("file", message)


def quoted(text: str) -> str:
    """A piece of the user's file, fit for a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:MAX_QUOTED_CHARACTERS]).strip()
    return f"“{shown}{'…' if len(text) > MAX_QUOTED_CHARACTERS else ''}”"
