"""Settings, read from OLMO_* environment variables. docs/settings.md describes each one."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from platformdirs import user_data_path
from pydantic import BaseModel, ConfigDict, Field, ValidationError

WebAddress = Annotated[str, Field(pattern=r"^https?://[^\s;,']+$")]


class SettingsError(Exception):
    """A setting cannot be used; the message names its variable."""


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    data_dir: Path = Field(default_factory=lambda: user_data_path("olmo-pv"))
    database_url: str | None = Field(default=None, repr=False)
    redis_url: str | None = Field(default=None, repr=False)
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

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        given = {name: value for name in cls.model_fields if (value := environment.get(f"OLMO_{name.upper()}"))}
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            faults = (f"OLMO_{str(fault['loc'][0]).upper()}: {fault['msg']}" for fault in error.errors())
            raise SettingsError("; ".join(faults)) from None
