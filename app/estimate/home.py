"""The household of a request: its hourly use and its prices, ready to try any system on."""

from functools import cached_property

import numpy as np

from app.estimate.request import EstimateRequest
from app.geo.zones import region_of
from app.household import profile
from app.household.clock import clock_of
from app.household.flows import STEADY_SHARE, HourlyFlows, Use
from app.money.cash_flow import CashFlow, purchase_of
from app.money.defaults import chosen_prices, default_prices
from app.money.tariff import Bill, first_year_bill, hourly_prices
from app.physics.calendar import MONTH_OF_HOUR, REFERENCE_YEAR, Array, monthly_sums
from app.weather.year import WeatherYear

BATTERY_KW_PER_KWH = 0.5


class Home:
    def __init__(self, request: EstimateRequest, weather: WeatherYear) -> None:
        self.request, self.weather = request, weather
        household, location, site = request.household, request.location, weather.site
        self.country = region_of(location.latitude, location.longitude).country
        self.default_prices = default_prices(self.country, request.currency, household.price_per_kwh, request.costs)
        self.prices = chosen_prices(self.default_prices, household.price_per_kwh, request.tariff, request.costs)
        # The clock is the weather's, so that noon stays noon when a far station is chosen.
        year = household.meter.calendar_year if household.meter else REFERENCE_YEAR
        self.clock = clock_of(region_of(site.latitude, site.longitude).zone, site.utc_offset_hours, year)
        self.use = self._use()
        self.use_year_kwh = round(float(self.use.total_kwh.sum()), 6)

    def _use(self) -> Use:
        household = self.request.household
        if household.meter:
            use = Use(np.array(household.meter.hourly_kwh))
        else:
            shares = profile.one_home_shares(self.clock, round(self.weather.site.latitude))
            if household.months_kwh:
                mean_kwh = shares * (np.array(household.months_kwh) / monthly_sums(shares))[MONTH_OF_HOUR]
            else:
                mean_kwh = shares * (12 * household.monthly_kwh)
            use = Use(mean_kwh * STEADY_SHARE, mean_kwh * (1 - STEADY_SHARE))
        if household.heat_pump_kwh:
            use = use.plus_steady(profile.heat_pump_kwh(household.heat_pump_kwh, self.weather.air_temp_c))
        if household.car_kwh:
            use = use.plus_steady(profile.car_kwh(household.car_kwh, household.car_charging, self.clock))
        return use

    @cached_property
    def hourly_prices(self) -> Array:
        return hourly_prices(self.prices.price_per_kwh, self.request.tariff.periods, self.clock)

    def settle(self, flows: HourlyFlows, battery_kwh: float) -> HourlyFlows:
        """Passes what the home does not use at once through the battery and the export cap."""
        battery = self.request.battery
        power_kw = battery.power_kw or battery_kwh * BATTERY_KW_PER_KWH
        stored = flows.with_battery(self.use, battery_kwh, power_kw, battery.round_trip_percent / 100)
        return stored.with_export_cap(self.request.tariff.export_cap_kw)

    def bill(self, flows: HourlyFlows) -> Bill:
        export_price = self.prices.export_price_per_kwh
        return first_year_bill(flows, self.hourly_prices, export_price, self.request.tariff.net_metering)

    def cash_flow(self, bill: Bill, array_kwp: float, battery_kwh: float) -> CashFlow:
        costs = self.request.costs
        return CashFlow(purchase_of(array_kwp, battery_kwh, costs, self.prices), bill, costs, self.request.finance)
