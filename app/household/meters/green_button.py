"""Green Button XML: an Atom feed of reading types, meter readings and blocks of intervals."""

from dataclasses import dataclass, field
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from app.household.meters.readings import Readings
from app.tables.clocks import HOUR_S, step_name
from app.tables.document import Document
from app.tables.questions import quoted, refusal

_WATT_HOURS, _WATTS = 72, 38
_EXPORT = 19
_MAX_DEPTH = 50
_TYPE_FIELDS = ("uom", "powerOfTenMultiplier", "flowDirection", "intervalLength")


@dataclass
class _Entry:
    links: dict[str, list[str]] = field(default_factory=dict)
    reading_type: dict[str, float] = field(default_factory=dict)
    intervals: list[tuple[float, float, float]] = field(default_factory=list)  # start, duration, value


class _Feed(ContentHandler):
    """Keeps no tree, so that memory does not grow with the markup."""

    def __init__(self) -> None:
        super().__init__()
        self.entries = [_Entry()]
        self._path: list[str] = []
        self._text = ""
        self._interval: dict[str, float] = {}

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        self._path.append(name.rpartition(":")[2])
        self._text = ""
        if len(self._path) > _MAX_DEPTH:
            raise refusal("This XML file is not a Green Button export.")
        if self._path[-2:] == ["entry", "link"]:
            self.entries[-1].links.setdefault(attrs.get("rel", ""), []).append(attrs.get("href", ""))

    def characters(self, content: str) -> None:
        self._text = (self._text + content.strip())[:100]

    def endElement(self, name: str) -> None:
        tag, entry = self._path.pop(), self.entries[-1]
        parent = self._path[-1] if self._path else ""
        if parent == "ReadingType" and tag in _TYPE_FIELDS:
            entry.reading_type[tag] = self._number()
        elif (parent, tag) in (("timePeriod", "start"), ("timePeriod", "duration"), ("IntervalReading", "value")):
            self._interval[tag] = self._number()
        elif tag == "IntervalReading":
            start, duration, value = (self._interval.get(key, np.nan) for key in ("start", "duration", "value"))
            entry.intervals.append((start, duration, value))
            self._interval = {}
        elif tag == "entry" and entry != _Entry():
            self.entries.append(_Entry())

    def _number(self) -> float:
        try:
            return float(self._text or "nan")
        except ValueError:
            raise refusal(f"The Green Button file has {quoted(self._text)} where a number belongs.") from None


def read_green_button(document: Document) -> Readings:
    entries = _parse(document)
    imports, export_kwh = [], 0.0
    for reading_type, intervals in _typed_blocks(entries):
        power_of_ten = reading_type.get("powerOfTenMultiplier", 0)
        if reading_type.get("uom") not in (_WATT_HOURS, _WATTS) or not abs(power_of_ten) <= 12:
            continue  # gas, water or reactive energy
        start_s, length_s, values = np.array(intervals).T
        length_s[np.isnan(length_s)] = reading_type.get("intervalLength", np.nan)
        if not ((start_s > 0) & (start_s < 5e9) & (length_s > 0) & (length_s < 1e8) & ~(abs(values) > 1e15)).all():
            raise refusal("A reading in the Green Button file lacks its start or duration, or has an impossible one.")
        kwh = values * 10**power_of_ten / 1000 * (length_s / HOUR_S if reading_type["uom"] == _WATTS else 1)
        if reading_type.get("flowDirection") == _EXPORT:
            export_kwh += float(np.nansum(np.abs(kwh)))
        else:
            imports.append([start_s, length_s, kwh])
    if not imports:
        raise refusal("This XML file holds no Green Button readings of electricity.")
    start_s, length_s, kwh = np.concatenate(imports, axis=1)
    # Some feeds give the same use again by day or by bill.
    rows = np.flatnonzero(length_s <= max(HOUR_S, 1.1 * length_s.min()))
    rows = rows[np.unique(start_s[rows], return_index=True)[1]]
    timing = f"Steps of {step_name(np.median(length_s[rows]))}, with times in UTC."
    return Readings(
        "Green Button XML",
        start_s[rows].astype(np.int64),
        length_s[rows].astype(np.int64),
        kwh[rows],
        export_kwh,
        timing,
    )


def _parse(document: Document) -> list[_Entry]:
    feed, parser = _Feed(), create_parser(forbid_dtd=True)
    parser.setContentHandler(feed)
    try:
        parser.feed(document.text(document.limits.file_mb).lstrip())
        parser.close()
    except DefusedXmlException:
        raise refusal("This is a web page, or XML with a document type, and not a Green Button export.") from None
    except SAXParseException as error:
        raise refusal(f"The XML file is damaged or cut short at line {error.getLineNumber()}.") from None
    return feed.entries


def _typed_blocks(entries: list[_Entry]) -> list[tuple[dict[str, float], list[tuple[float, float, float]]]]:
    """A meter reading links its blocks to their type. Without links, a block has the type that came last."""
    types = {
        href: entry.reading_type for entry in entries if entry.reading_type for href in entry.links.get("self", [])
    }
    linked: dict[str, dict[str, float]] = {}
    for entry in entries:
        related = entry.links.get("related", [])
        if own := next((types[href] for href in related if href in types), None):
            linked |= dict.fromkeys(related, own)
    latest = next((entry.reading_type for entry in entries if entry.reading_type), {})
    blocks = []
    for entry in entries:
        latest = entry.reading_type or latest
        if entry.intervals:
            blocks.append((linked.get(entry.links.get("up", [""])[0], latest), entry.intervals))
    return blocks
