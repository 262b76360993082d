"""What an installer puts into a quote. It is stored as JSON, so every new field needs a default."""

from decimal import Decimal
from typing import Any, Literal

from pydantic import BaseModel

from app.catalogue.specs import BatterySpecs, InverterSpecs, Kind, ModuleSpecs

MAX_OPTIONS = 3
MAX_LINES = 100
MAX_REDUCTIONS = 10

Per = Literal["each", "module", "kwp"]


class Line(BaseModel):
    kind: Kind = "other"  # an option has one module line, and at most one inverter line and one battery line
    description: str
    per: Per = "each"  # any other makes the quantity follow the design
    quantity: Decimal = Decimal(1)
    unit_price: Decimal | None = None  # before tax; None prints as "Included"
    unit_cost: Decimal | None = None


class Reduction(BaseModel):
    kind: Literal["discount_percent", "discount", "subsidy"]
    description: str = ""
    value: Decimal


class Option(BaseModel):
    name: str
    design: dict[str, Any]  # the keys of an estimate request that are not in `Content.site`
    module: ModuleSpecs
    inverter: InverterSpecs | None = None
    battery: BatterySpecs | None = None
    lines: list[Line] = []
    reductions: list[Reduction] = []
    layouts: list[str] = []  # the installer's own strings for each face; an empty one is proposed
    makers_rules: bool = False  # optimisers and the like, which the string rules do not describe

    @property
    def face_modules(self) -> list[int]:
        return [face["modules"] for face in self.design["faces"]]

    @property
    def array_kwp(self) -> Decimal:
        return (sum(self.face_modules) * Decimal(str(self.module.power_w)) / 1000).quantize(Decimal("0.001"))

    def quantity(self, line: Line) -> Decimal:
        return {"each": line.quantity, "module": Decimal(sum(self.face_modules)), "kwp": self.array_kwp}[line.per]

    def line(self, kind: Kind) -> Line | None:
        return next((line for line in self.lines if line.kind == kind), None)

    def count(self, kind: Kind) -> int:
        line = self.line(kind)
        return int(self.quantity(line)) if line else 0

    @property
    def ac_kw(self) -> float | None:
        return round(self.inverter.ac_kw * self.count("inverter"), 6) if self.inverter else None

    @property
    def battery_kwh(self) -> float:
        return round(self.battery.capacity_kwh * self.count("battery"), 6) if self.battery else 0.0

    def set_lines(self, lines: list[Line]) -> None:
        """Equipment leaves the design with its line, so what is simulated is always what is sold."""
        order = ["module", "inverter", "battery", "other"]
        self.lines = sorted(lines, key=lambda line: order.index(line.kind))
        if not self.line("inverter"):
            self.inverter = None
        if not self.line("battery"):
            self.battery = None


class Customer(BaseModel):
    name: str = ""
    email: str = ""
    phone: str = ""
    address: str = ""


class Content(BaseModel):
    currency: str
    site: dict[str, Any]  # the keys of an estimate request that all options share
    options: list[Option]
    customer: Customer = Customer()
    site_address: str = ""
    message: str = ""
    # None follows the company or the site's weather, until the quote is sent.
    tax_percent: Decimal | None = None
    valid_days: int | None = None
    coldest_c: float | None = None
    hottest_c: float | None = None
    code_limit_v: float | None = None
