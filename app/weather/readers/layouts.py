"""The layouts that are a table under a header. To add one, write its function and list it in TABLE_LAYOUTS.

Each gets the table as read plainly, and returns it with what the publisher's conventions add, or None.
"""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from app.tables.names import bare_words, folded
from app.tables.questions import refusal
from app.tables.table import Table
from app.weather.readers.lambert import from_lambert
from app.weather.readers.layout import Column, Reading
from app.weather.readers.preamble import degrees, labelled, number, text_above

PVGIS_CREDIT = "PVGIS © European Union"


def plain(table: Table) -> Reading:
    above = text_above(table).lower()
    stamp = re.search(r"\bstamps?(?: marks? the|:) (start|middle|end)\b", above)
    zone = re.search(
        r"\b(?:time ?zone|times? (?:are |is )?in)\W+(?:utc|gmt)(?: ?([-+]\d\d?)(?::(\d\d))?)?(?![-+\w.])", above
    )
    hours = float(zone[1] or 0) if zone else 0
    return Reading(
        table,
        name=labelled(table, "station name|site name|stationsnamn|station|name"),
        latitude=_coordinate(table, "latitude|latitud|lat|breite|laiuskraad", 90),
        longitude=_coordinate(table, "longitude|longitud|lon|long|lng|pikkuskraad", 180),
        altitude_m=number(labelled(table, "altitude|elevation|hojd")),
        utc_offset_hours=hours + math.copysign(int(zone[2] or 0) / 60, hours) if zone else None,
        stamp=stamp[1] if stamp else None,  # type: ignore[arg-type]
        typical=bool(re.search(r"^\W*typical year\W*$", above, re.M)),
    )


def _coordinate(table: Table, label: str, limit: float) -> float | None:
    """From above the header, or from a column that repeats it."""
    for column, name in enumerate(table.bare_names):
        if re.fullmatch(label, name) and (cells := table.sample_of(column)):
            if gps := re.fullmatch(r"(-?\d{2,3})(\d\d\.\d+)", cells[0]):  # degrees and minutes run together
                return degrees(f"{gps[1]}°{gps[2]}'", limit)
            return degrees(cells[0], limit)
    return degrees(labelled(table, label), limit)


def _has(file: Reading, *patterns: str) -> bool:
    return all(any(re.fullmatch(pattern, name) for name in file.table.bare_names) for pattern in patterns)


def tmy3(file: Reading) -> Reading | None:
    if not _has(file, "etrn", "ghi source"):
        return None
    site = next((row for row in file.table.preamble if len(row) == 7), [""] * 7)
    return replace(
        file,
        layout="TMY3",
        credit="NREL",
        name=site[1].title() or None,
        utc_offset_hours=number(site[3]),
        latitude=degrees(site[4], 90),
        longitude=degrees(site[5], 180),
        altitude_m=number(site[6]),
        stamp="end",
        typical=True,
    )


def sam(file: Reading) -> Reading | None:
    offset = number(labelled(file.table, "time zone|tz"))
    if offset is None or not _has(file, "year", "month", "day", "hour"):
        return None
    source = labelled(file.table, "source") or ""
    places = (labelled(file.table, label) or "" for label in ("city", "state"))
    is_nsrdb = "nsrdb" in source.lower()
    return replace(
        file,
        layout="NSRDB" if is_nsrdb else "SAM CSV",
        credit="NREL NSRDB" if is_nsrdb else source,
        name=next((re.sub(r"^b'(.*)'$", r"\1", place) for place in places if len(place) > 1), None),
        utc_offset_hours=offset,
        stamp="start" if not _has(file, "minute") else "instant" if is_nsrdb else None,
        columns={
            "ghi": Column("ghi|gh|global", "W/m2"),
            "dni": Column("dni|dn|beam", "W/m2"),
            "dhi": Column("dhi|df|diffuse", "W/m2"),
            "temperature": Column("temperature|tdry|temp", "C"),
            "wind": Column("wind speed|wspd", "m/s"),
        },
        modelled=is_nsrdb or "nasa" in source.lower(),
    )


def pvgis(file: Reading) -> Reading | None:
    names = {folded(name).replace(" ", "") for name in file.table.names}
    if not names & {"g(h)", "g(i)", "gb(i)"}:
        return None
    is_typical = "g(h)" in names
    if not is_typical and (slope := number(labelled(file.table, "slope"))) != 0:
        plane = f"a plane tilted by {slope:g}°" if slope else "a tilted or tracking plane"
        raise refusal(
            f"This PVGIS file holds no global horizontal radiation: its values are for {plane}. "
            "Download it again with a slope of 0°, or take the typical year (TMY)."
        )
    offset_hours = number(labelled(file.table, "irradiance time offset"))
    return replace(
        file,
        layout="PVGIS typical year" if is_typical else "PVGIS hourly",
        credit=PVGIS_CREDIT,
        utc_offset_hours=0,
        stamp="instant",
        instant_minutes=(None if offset_hours is None else offset_hours % 1 * 60) if is_typical else 0,
        columns={
            "ghi": Column("g [hi]", "W/m2"),
            "dni": Column("gb n", "W/m2"),
            "dhi": Column("gd [hi]", "W/m2"),
            "beam": Column("gb i", "W/m2"),
            "temperature": Column("t2m", "C"),
            "wind": Column("ws10m", "m/s"),
        },
        typical=is_typical,
        includes_horizon=labelled(file.table, "horizon") != "no",
        modelled=True,
    )


def nasa_power(file: Reading) -> Reading | None:
    above = text_above(file.table)
    if "NASA/POWER" not in above:
        return None

    def column(name: str) -> Column:
        unit = re.search(rf"^{name}\s.*\((.+)\)\W*$", above, re.M)
        return Column(bare_words(name), unit[1] if unit else None)

    is_utc = re.search(r"^Dates.* in UTC", above, re.M)
    return replace(
        file,
        layout="NASA POWER",
        credit="NASA POWER",
        altitude_m=number(found[1]) if (found := re.search(r"= *(\S+) meters", above)) else None,
        # Its "local solar time" is the whole-hour zone of the longitude.
        utc_offset_hours=0 if is_utc else None if file.longitude is None else round(file.longitude / 15),
        stamp="start",
        columns={
            "ghi": column("ALLSKY_SFC_SW_DWN"),
            "dni": column("ALLSKY_SFC_SW_DNI"),
            "dhi": column("ALLSKY_SFC_SW_DIFF"),
            "temperature": column("T2M"),
            "wind": column("WS10M" if _has(file, "ws10m") else "WS2M"),
        },
        has_fixed_columns=True,
        modelled=True,
    )


def open_meteo(file: Reading) -> Reading | None:
    offset_s = number(labelled(file.table, "utc offset seconds"))
    if offset_s is None:
        return None
    return replace(
        file,
        layout="Open-Meteo",
        credit="Open-Meteo.com (CC BY 4.0)",
        utc_offset_hours=offset_s / 3600,
        stamp="end" if _has(file, "shortwave radiation") else "instant",
        columns={"ghi": Column("shortwave radiation( sum)?")},
        has_fixed_columns=True,
        modelled=True,
    )


def dwd_reference_year(file: Reading) -> Reading | None:
    if not _has(file, "rw", "hw", "mm", "dd", "hh", "b", "d"):
        return None
    east, north = (number(file.table.sample[0][file.table.column(name, "file")]) for name in ("RW", "HW"))
    latitude, longitude = from_lambert(east, north) if east and north else (None, None)
    return replace(
        file,
        layout="DWD test reference year",
        credit="Deutscher Wetterdienst",
        latitude=latitude,
        longitude=longitude,
        altitude_m=number(labelled(file.table, "hoehenlage")),
        utc_offset_hours=1,
        stamp="end",
        columns={
            "beam": Column("b", "W/m2"),
            "dhi": Column("d", "W/m2"),
            "temperature": Column("t", "C"),
            "wind": Column("wg", "m/s"),
        },
    )


def dwd_station(file: Reading) -> Reading | None:
    if not _has(file, "mess datum", "gs 10"):
        return None
    columns = {"ghi": Column("gs 10", "J/cm2"), "dhi": Column("ds 10", "J/cm2")}
    return replace(
        file, layout="DWD 10-minute", credit="Deutscher Wetterdienst", utc_offset_hours=0, stamp="end", columns=columns
    )


def knmi(file: Reading) -> Reading | None:
    if not _has(file, "stn", "yyyymmdd"):
        return None
    columns = {
        "ghi": Column("q", "J/cm2"),
        "temperature": Column("tg?", "C", scale=0.1),
        "wind": Column("f[hg]", "m/s", scale=0.1),
    }
    return replace(
        file,
        layout="KNMI",
        credit="KNMI",
        latitude=None,
        longitude=None,
        utc_offset_hours=0,
        stamp="end",
        columns=columns,
        has_fixed_columns=True,
    )


def smhi(file: Reading) -> Reading | None:
    if labelled(file.table, "parameternamn") is None:
        return None
    return replace(file, layout="SMHI", credit="SMHI", stamp="end", columns={"ghi": Column("global irradians", "W/m2")})


def meteoswiss(file: Reading) -> Reading | None:
    if not _has(file, "station abbr", "reference timestamp"):
        return None
    columns = {
        "ghi": Column("gre000[hzd]0", "W/m2"),
        "dhi": Column("ods000[hzd]0", "W/m2"),
        "temperature": Column("tre200[hsd]0", "C"),
        "wind": Column("fkl010[hzd]0", "m/s"),
    }
    return replace(
        file,
        layout="MeteoSwiss",
        credit="MeteoSwiss",
        utc_offset_hours=0,
        stamp="end",
        columns=columns,
        has_fixed_columns=True,
    )


def midc(file: Reading) -> Reading | None:
    if not _has(file, "[ecmph]st", "date|doy", "global.*"):
        return None
    if any("Global Horiz (platform)" in name for name in file.table.names):
        file.table.warn("ghi_column", "Unless you chose another column, the pyranometer on the platform was read.")
    columns = {"ghi": Column("global horiz platform w m 2")}
    return replace(file, layout="NREL MIDC", credit="NREL MIDC", columns=columns)


def cams(file: Reading) -> Reading | None:
    if not _has(file, "observation period", "toa"):
        return None
    if "solar time" in (labelled(file.table, "time reference") or "").lower():
        raise refusal("This CAMS file is in true solar time. Download it again in universal time.")
    columns = {"ghi": Column("ghi", "Wh/m2"), "dni": Column("bni", "Wh/m2"), "dhi": Column("dhi", "Wh/m2")}
    return replace(
        file,
        layout="CAMS",
        credit="Copernicus Atmosphere Monitoring Service",
        utc_offset_hours=0,
        columns=columns,
        has_fixed_columns=True,
        modelled=True,
    )


def solargis(file: Reading) -> Reading | None:
    above = text_above(file.table)
    if not _has(file, "ghi", "dif") or not ("solargis" in above.lower() or "#Latitude" in above):
        return None
    columns = {
        "ghi": Column("ghi", "W/m2", missing=-9),
        "dni": Column("dni", "W/m2", missing=-9),
        "dhi": Column("dif", "W/m2", missing=-9),
        "temperature": Column("temp", "C", missing=-9),
        "wind": Column("ws", "m/s", missing=-9),
    }
    if not _has(file, "time"):  # daily and monthly files give sums
        columns = {quantity: replace(column, unit=None) for quantity, column in columns.items()}
    offset = re.search(r"time (?:reference|zone)\W+UTC ?([-+]\d+(?:\.\d+)?)", above, re.I)
    return replace(
        file,
        layout="Solargis",
        credit="Solargis",
        utc_offset_hours=float(offset[1]) if offset else 0,
        stamp="middle",
        columns=columns,
        modelled=True,
    )


def estonia(file: Reading) -> Reading | None:
    if not _has(file, "aasta", "kuu", "paev", "kell"):
        return None
    return replace(file, layout="Estonian weather service", credit="Estonian Environment Agency")


def fmi(file: Reading) -> Reading | None:
    stations = [name for name in file.table.names if bare_words(name) in ("havaintoasema", "observation station")]
    if not stations:
        return None
    name = file.table.sample[0][file.table.names.index(stations[0])]
    return replace(file, layout="FMI", credit="Finnish Meteorological Institute (CC BY 4.0)", name=name)


def campbell(file: Reading) -> Reading | None:
    first = next((row for row in file.table.preamble if row[:1] == ["TOA5"] and len(row) > 1), None)
    return replace(file, layout="Campbell TOA5", name=first[1]) if first else None


TABLE_LAYOUTS: list[Callable[[Reading], Reading | None]] = [
    tmy3,
    sam,
    pvgis,
    nasa_power,
    open_meteo,
    dwd_reference_year,
    dwd_station,
    knmi,
    smhi,
    meteoswiss,
    midc,
    cams,
    solargis,
    estonia,
    fmi,
    campbell,
]
