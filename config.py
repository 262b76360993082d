"""Settings, read from OLMO_* environment variables. docs/settings.md describes each one."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal

from platformdirs import user_data_path
from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

WebAddress = Annotated[str, Field(pattern=r"^https?://[^\s;,']+$")]


class SettingsError(Exception):
    """A setting cannot be used; the message names its variable."""


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    data_dir: Path = Field(default_factory=lambda: user_data_path("olmo-pv"))
    database_url: str | None = Field(default=None, repr=False)
    redis_url: str | None = Field(default=None, repr=False, pattern=r"^rediss?://[^/]+(/\d*)?(\?.*)?$")
    secret_key: str | None = Field(default=None, repr=False, min_length=16)
    offline: bool = False
    rate_limit: bool = True

    map_latitude: float = Field(default=58.7, ge=-90, le=90)
    map_longitude: float = Field(default=25.0, ge=-180, le=180)
    map_zoom: int = Field(default=7, ge=1, le=19)
    station_radius_km: float = Field(default=25, ge=0, le=1000)

    tile_url: WebAddress = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    pvgis_url: WebAddress = "https://re.jrc.ec.europa.eu/api/v5_3"
    nasa_power_url: WebAddress = "https://power.larc.nasa.gov/api/temporal"
    photon_url: WebAddress = "https://photon.komoot.io/api"
    satellite_max_years: int = Field(default=2000, ge=0)

    trusted_proxies: int = Field(default=0, ge=0)
    url_prefix: str = Field(default="", pattern=r"^(/[\w.-]+)*$")
    metrics_token: str | None = Field(default=None, repr=False)
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("data_dir")
    @classmethod
    def _in_home(cls, folder: Path) -> Path:
        return folder.expanduser()

    @field_validator("url_prefix", mode="before")
    @classmethod
    def _one_leading_slash(cls, prefix: str) -> str:
        return f"/{prefix.strip('/')}".rstrip("/")

    @field_validator("log_level", mode="before")
    @classmethod
    def _any_case(cls, level: str) -> str:
        return level.lower()

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        given = {name: value for name in cls.model_fields if (value := _read(f"OLMO_{name.upper()}", environment))}
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            faults = (f"OLMO_{str(fault['loc'][0]).upper()}: {fault['msg']}" for fault in error.errors())
            raise SettingsError("; ".join(faults)) from None


def _read(variable: str, environment: Mapping[str, str]) -> str | None:
    """The variable's value, or the content of the file that VARIABLE_FILE names, as for Docker's secrets."""
    if environment.get(variable) or not (path := environment.get(f"{variable}_FILE")):
        return environment.get(variable)
    try:
        return Path(path).read_text(encoding="utf-8").strip()
    except (OSError, UnicodeError) as error:
        raise SettingsError(f"{variable}_FILE: {error}") from None
