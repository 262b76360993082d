"""Logs as one JSON object a line, on standard error, with nothing private in them."""

import logging
import re
import traceback
from datetime import UTC, datetime

import orjson

# Libraries quote addresses in their messages: query strings, passwords in URLs, emails and tokens.
PRIVATE = re.compile(r"(?<=\S)\?\S+|[^\s/'\"]+@(?=\S)|(?<=/)[\w-]{20,}")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = getattr(record, "fields", None)
        line = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": record.msg if fields else PRIVATE.sub("[hidden]", record.getMessage()),
            **(fields or {}),
        }
        if record.exc_info and record.exc_info[1]:
            line["exceptions"] = _without_messages(record.exc_info[1])
        return orjson.dumps(line, option=orjson.OPT_UTC_Z).decode()


def _without_messages(error: BaseException) -> list[dict[str, object]]:
    """The kind and the place of an error and of its causes. Their messages quote what people typed."""
    chain: list[BaseException] = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return [
        {
            "type": type(link).__name__,
            "stack": [f"{at.filename}:{at.lineno} {at.name}" for at in traceback.extract_tb(link.__traceback__)],
        }
        for link in chain
    ]


def log_as_json(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    logging.getLogger("alembic").setLevel(logging.WARNING)
    logging.captureWarnings(True)
