"""What the pipeline answers. These types also generate the OpenAPI document."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from app.schema import Notice, documented
from app.weather.year import Source


@documented
class Weather(TypedDict):
    source: Source
    name: str
    distance_km: float
    uncertainty_percent: float
    """Of yearly radiation: nine places in ten lie within plus or minus this."""
    credit: str
    credit_url: str | None
    station: int | None
    latitude: float
    longitude: float
    altitude_m: float
    utc_offset_hours: float


@documented
class Figures(TypedDict):
    """Plane figures are means over the faces, weighted by their modules."""

    ghi_kwh_m2: float
    poa_kwh_m2: float
    """On the plane, after the horizon's shade."""
    air_temp_c: float
    module_temp_c: float | None
    """Over the hours with light; null without any."""
    performance_ratio: float | None
    energy_kwh: float
    mean_power_w: float
    """Over the hours with light."""
    peak_power_w: float


class MonthFigures(Figures):
    month: int


class PeriodFigures(Figures):
    days: int


class CrossCheck(TypedDict):
    model: str
    energy_kwh: float
    difference_percent: float | None


@documented
class FaceResult(TypedDict):
    tilt: float
    azimuth: float
    mount: str
    modules: int
    modules_that_fit: int | None
    poa_kwh_m2: float
    period_poa_kwh_m2: float
    energy_kwh: float


@documented
class Sizing(TypedDict):
    use_year_kwh: float
    use_day_kwh: float
    module_day_kwh: float
    """Rated power times the period's mean daily radiation on the plane, before losses."""
    modules: int
    """The count that was simulated."""
    modules_by_rule: int | None
    """Null where the period has too little sun for any count."""
    array_kwp: float
    coverage_percent: float | None
    """The year's simulated energy over the year's use; null with no use."""
    modules_for_full_cover: int | None


@documented
class EnergyFlows(TypedDict):
    use_kwh: float
    direct_kwh: float
    """Solar energy used as it is made."""
    battery_in_kwh: float
    battery_out_kwh: float
    import_kwh: float
    export_kwh: float
    curtailed_kwh: float
    """Lost to the export cap."""
    self_sufficiency_percent: float
    self_consumption_percent: float


class MonthFlows(EnergyFlows):
    month: int


class Flows(EnergyFlows):
    battery_loss_kwh: float
    profile: Literal["standard", "meter"]
    months: list[MonthFlows]


@documented
class LossStep(TypedDict):
    """`kwh` is signed. The steps add up from the first to the year's energy."""

    code: str
    label: str
    kwh: float
    percent: float
    """Of what was left before this step."""


@documented
class CashYear(TypedDict):
    """Costs are negative. Year 0 is the purchase."""

    year: int
    energy_kwh: float
    savings: float
    export_income: float
    upkeep: float
    investment: float
    """The purchase after subsidy, then replacements."""
    loan: float
    net: float
    cumulative: float


@documented
class Economics(TypedDict):
    currency: str
    system_price: float
    net_price: float
    """After subsidy."""
    classic_price: float
    """Monthly use × modules × price. It has no physical meaning."""
    grid_cost_10_years: float
    bill_before: float
    bill_after: float
    """In year one, less export income."""
    first_year_benefit: float
    payback_years: float | None
    """When the cash flow, loan apart, turns positive for good; null if not within `finance.years`."""
    payback_years_p90: float | None
    payback_years_p10: float | None
    simple_payback_years: float | None
    """Net price over the first year's benefit; null for never."""
    npv: float
    irr_percent: float | None
    cost_per_kwh: float | None
    """Discounted costs over discounted energy."""
    co2_avoided_kg_year: float
    cash_flow: list[CashYear]


@documented
class Assumptions(TypedDict):
    """The money values that were used, whether given or defaulted."""

    country: str | None
    country_name: str | None
    note: str
    """Where the defaults come from, with their year."""
    price_per_kwh: float
    export_price_per_kwh: float
    per_kwp: float
    fixed: float
    battery_per_kwh: float
    upkeep_per_kwp_year: float
    co2_g_per_kwh: float


@documented
class Uncertainty(TypedDict):
    p50_kwh: float
    p90_kwh: float
    """Nine years in ten give more than this."""
    weather_percent: float
    """This and the next three are standard deviations."""
    year_to_year_percent: float
    model_percent: float
    total_percent: float


@documented
class DayHours(TypedDict):
    """24 hourly means in standard time; the first is 00:00 to 01:00."""

    ghi_w_m2: list[float]
    poa_w_m2: list[float]
    clear_sky_w_m2: list[float]
    """On the same plane."""
    air_temp_c: list[float]
    module_temp_c: list[float]
    power_w: list[float]
    use_w: list[float]
    direct_w: list[float]
    battery_in_w: list[float]
    battery_out_w: list[float]
    import_w: list[float]
    export_w: list[float]


@documented
class Days(TypedDict):
    period: DayHours
    """The period's mean day."""
    summer: DayHours
    """The mean day of the hemisphere's three summer months."""
    winter: DayHours


class WorkedStep(TypedDict):
    title: str
    formula: str
    numbers: str
    note: str


class TrackerYield(TypedDict):
    mount: str
    energy_kwh: float
    gain_percent: float | None


@documented
class Estimate(TypedDict):
    model: str
    weather: Weather
    months: list[MonthFigures]
    year: Figures
    period: PeriodFigures
    faces: list[FaceResult]
    cross_check: CrossCheck
    sizing: Sizing
    losses: list[LossStep]
    flows: Flows
    uncertainty: Uncertainty
    economics: Economics
    assumptions: Assumptions
    warnings: list[Notice]
    hours: NotRequired[DayHours]
    """Where the period is one day."""
    days: NotRequired[Days]
    worked: NotRequired[list[WorkedStep]]
    trackers: NotRequired[list[TrackerYield]]


class BestPlane(TypedDict):
    tilt: float
    azimuth: float
    poa_kwh_m2: float


@documented
class Planes(TypedDict):
    tilts: list[int]
    azimuths: list[int]
    poa_kwh_m2: list[list[float]]
    """Over the period, one row per tilt."""
    best: BestPlane


class SunPath(TypedDict):
    label: str
    azimuth: list[float]
    elevation: list[float]


@documented
class Skyline(TypedDict):
    heights: list[float]
    """The horizon and the obstacles together, for each degree of azimuth from north."""
    sun_paths: list[SunPath]


class Candidate(TypedDict):
    modules: int
    face_modules: list[int]
    battery_kwh: float
    net_price: float
    npv: float
    payback_years: float | None
    self_sufficiency_percent: float


@documented
class Advice(TypedDict):
    currency: str
    verdict: Literal["panels_and_battery", "panels_only", "no_panels"]
    message: str
    best: Candidate
    """It may lie between the points of `systems`. No modules and no battery where nothing pays."""
    module_counts: list[int]
    battery_sizes_kwh: list[float]
    systems: list[list[Candidate]]
    """One row per battery size, one column per module count."""
    limited_by_roof: bool


@documented
class OffGrid(TypedDict):
    worst_day: int
    """Day of the year."""
    worst_day_kwh_m2: float
    source_name: str
    use_day_kwh: float
    modules: int
    array_kwp: float
    battery_usable_kwh: float
    battery_nominal_kwh: float
    inverter_kw: float
    hours_without_power: int
    monthly_hours_without_power: list[int]
    longest_outage_hours: int
    unserved_kwh: float
    daily_poa_kwh_m2: list[float]
    """The smooth curve of 365 days whose lowest point is the worst day."""
    warnings: list[Notice]
