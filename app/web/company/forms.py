from typing import Any

from babel.core import get_global
from babel.numbers import get_currency_name, get_territory_currencies
from flask_wtf import FlaskForm
from flask_wtf.file import FileField, FileRequired
from wtforms import BooleanField, ColorField, Form, FormField, SelectChoice, SelectField
from wtforms.validators import Regexp

from app.catalogue.own import MAX_COST, MAX_MARGIN_PERCENT
from app.web.company.fields import NumberField, VersionedForm, email_field, text_field

PER = [SelectChoice("each", "each"), SelectChoice("module", "per module"), SelectChoice("kwp", "per kWp")]
MAX_TERMS_CHARACTERS = 16_000  # MySQL's TEXT holds this many of any script


def currency_choices(current: str) -> list[SelectChoice]:
    codes = {code for country in get_global("territory_currencies") for code in get_territory_currencies(country)}
    return [SelectChoice(code, f"{code}, {get_currency_name(code, locale='en')}") for code in sorted(codes | {current})]


class ProfileForm(VersionedForm):
    name = text_field("Company name", 160, needed=True)
    address = text_field("Address", 300, rows=2)
    email = email_field("Email")
    phone = text_field("Phone", 40)
    website = text_field("Website", 120)
    registration = text_field("Registration and tax numbers", 120, description="Printed as you write them.")
    licence = text_field("Licence or certificate", 120, description="Printed as you write it.")
    logo = FileField("Logo", description="PNG, JPEG, WebP or GIF, up to 5 MB.", render_kw={"accept": "image/*"})
    remove_logo = BooleanField("Remove the logo")
    colour = ColorField("Colour", [Regexp(r"#[0-9a-fA-F]{6}\Z", message="Must be a colour such as #0d6650.")])
    paper = SelectField("Paper", choices=[SelectChoice("a4", "A4"), SelectChoice("us-letter", "Letter")])
    currency = SelectField("Currency", description="Changing it converts no price, and drafts keep theirs.")
    tax_name = text_field("Name of the tax", 24, needed=True)
    tax_percent = NumberField("Tax rate", 0, 100, needed=True, unit="%")
    margin_percent = NumberField(
        "Usual margin", 0, MAX_MARGIN_PERCENT, needed=True, unit="%", description="A share of the selling price."
    )
    model = SelectField(
        "Radiation model",
        choices=[SelectChoice("perez", "Perez"), SelectChoice("olmo", "Olmo")],
        description="Perez is closer to measurements. A quote shows the other's figure too.",
    )
    valid_days = NumberField("Quotes are valid for", 1, 365, needed=True, whole=True, unit="days")
    number_prefix = text_field("Number prefix", 24, description="{year} becomes the year.")
    restart_at = NumberField("Continue numbering at", 1, 999_999_999, whole=True)
    payment = text_field("Payment", 4000, rows=3, description="When and how the customer pays.")
    warranty = text_field("Warranty", 4000, rows=3, description="On the work and the equipment, and where to claim.")
    terms = text_field(
        "Terms",
        MAX_TERMS_CHARACTERS,
        rows=8,
        description="Such as the cooling-off period, who arranges the grid connection, and how to complain.",
    )

    def columns(self) -> dict[str, Any]:
        others = ("csrf_token", "version", "logo", "remove_logo", "restart_at")
        values = {field.name: field.data for field in self if field.name not in others}
        values |= {"tax_percent": self.tax_percent.text, "margin_percent": self.margin_percent.text}
        values["valid_days"] = self.valid_days.number
        return values | ({"next_number": self.restart_at.number} if self.restart_at.data else {})


class InviteForm(FlaskForm):
    email = email_field("Colleague's email", needed=True)


class UploadForm(FlaskForm):
    file = FileField("Price list, PAN or OND file", [FileRequired("Choose a file.")])


class ModuleFields(Form):
    power_w = NumberField("Rated power", 0.01, 2000, needed=True, unit="W")
    voc_v = NumberField("Open-circuit voltage, Voc", 0.1, 1000, unit="V")
    isc_a = NumberField("Short-circuit current, Isc", 0.01, 100, unit="A")
    vmp_v = NumberField("Voltage at full power, Vmp", 0.1, 1000, unit="V")
    imp_a = NumberField("Current at full power, Imp", 0.01, 100, unit="A")
    temp_coefficient_percent = NumberField("Power coefficient", -1, 0, unit="%/K", description="Such as −0.30.")
    voc_coefficient_percent = NumberField("Voc coefficient", -1, 0, unit="%/K", description="Such as −0.25.")
    isc_coefficient_percent = NumberField("Isc coefficient", -0.2, 0.6, unit="%/K")
    noct_c = NumberField("NOCT", 20, 80, unit="°C")
    max_system_v = NumberField("Highest system voltage", 10, 2000, unit="V")
    length_m = NumberField("Length", 0.1, 5, unit="m")
    width_m = NumberField("Width", 0.1, 5, unit="m")
    efficiency_percent = NumberField("Efficiency", 1, 50, unit="%")
    cells = NumberField("Cells in series", 1, 1000, whole=True, description="Half the number of half-cut cells.")


class InverterFields(Form):
    ac_kw = NumberField("Rated AC power", 0.01, 10_000, needed=True, unit="kW")
    efficiency_percent = NumberField("Weighted efficiency", 50, 100, unit="%", description="European or CEC.")
    max_v = NumberField("Highest DC voltage", 10, 2000, unit="V")
    mppt_min_v = NumberField("Tracking window from", 1, 2000, unit="V")
    mppt_max_v = NumberField("Tracking window to", 10, 2000, unit="V")
    inputs = NumberField("MPP trackers", 1, 100, whole=True)
    max_isc_a = NumberField("Short-circuit rating", 0.01, 10_000, unit="A", description="Of the weakest tracker.")
    max_imp_a = NumberField("Working current", 0.01, 10_000, unit="A", description="Of the weakest tracker.")


class BatteryFields(Form):
    capacity_kwh = NumberField("Usable capacity", 0.01, 100_000, needed=True, unit="kWh")
    power_kw = NumberField("Power", 0.01, 100_000, unit="kW")
    round_trip_percent = NumberField("Round-trip efficiency", 10, 100, unit="%")


class ItemForm(VersionedForm):
    name = text_field("Name", 200, needed=True, description="As the quote will print it: make and model.")
    code = text_field("Article code", 60)
    cost = NumberField("Your cost, before tax", 0, MAX_COST)
    margin_percent = NumberField("Margin", 0, MAX_MARGIN_PERCENT, unit="%", description="Empty takes your usual one.")


class ModuleForm(ItemForm):
    specs = FormField(ModuleFields)


class InverterForm(ItemForm):
    specs = FormField(InverterFields)


class BatteryForm(ItemForm):
    specs = FormField(BatteryFields)


class OtherForm(ItemForm):
    per = SelectField("Priced", choices=PER, default="each")
    in_every_quote = BooleanField("Put it in every new quote")


ITEM_FORMS: dict[str, type[ItemForm]] = {
    "module": ModuleForm,
    "inverter": InverterForm,
    "battery": BatteryForm,
    "other": OtherForm,
}
