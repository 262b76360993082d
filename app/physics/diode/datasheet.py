"""What a module's maker states."""

from dataclasses import dataclass

from app.errors import InputError

STC_W_M2 = 1000.0
STC_C = 25.0
STC_K = 298.15
THERMAL_V = 8.617333e-5 * STC_K  # kT/q


class NoFit(InputError):
    """The method has no answer for this datasheet. The field names the value most likely at fault."""


@dataclass(frozen=True)
class Datasheet:
    """At 1000 W/m² and 25 °C. A method that needs a missing value is given `estimates.completed`."""

    voc_v: float
    isc_a: float
    vmp_v: float
    imp_a: float
    voc_v_per_k: float
    isc_a_per_k: float
    cells: int  # in series
    power_per_k: float | None = None  # a share of the power; negative
    fifth_point: tuple[float, float] | None = None  # volts and amperes
    rso_ohm: float | None = None  # −dV/dI at open circuit
    rsho_ohm: float | None = None  # and at short circuit

    def __post_init__(self) -> None:
        if min(self.voc_v, self.isc_a) < 1e-3:
            raise NoFit("voc_v", "Voc and Isc must be at least a millivolt and a milliampere.")
        # A diode's curve bulges outwards, which puts its maximum in the upper half of both axes.
        if not self.voc_v / 2 < self.vmp_v < self.voc_v:
            raise NoFit(
                "vmp_v",
                f"Vmp ({self.vmp_v:g} V) must be below Voc ({self.voc_v:g} V) and above half of it. "
                "Check both on the datasheet.",
            )
        if not self.isc_a / 2 < self.imp_a < self.isc_a:
            raise NoFit(
                "imp_a",
                f"Imp ({self.imp_a:g} A) must be below Isc ({self.isc_a:g} A) and above half of it. "
                "Check both on the datasheet.",
            )

    @property
    def power_w(self) -> float:
        return self.vmp_v * self.imp_a
