"""The editor's form, which holds the quote's own fields and one option."""

from decimal import Decimal
from typing import Any

from flask_wtf import FlaskForm
from wtforms import BooleanField, Field, FieldList, Form, FormField, HiddenField, SelectChoice, SelectField
from wtforms.validators import AnyOf, ValidationError

from app.catalogue.own import MAX_COST
from app.electrical.layout import parse_layout
from app.estimate.request import MAX_FACES
from app.quotes.content import MAX_LINES, MAX_REDUCTIONS, Content, Customer, Line, Option, Reduction
from app.quotes.sending import DECLINE
from app.web.company.fields import NEEDED, NumberField, VersionedForm, email_field, text_field
from app.web.company.forms import ITEM_FORMS, PER

SHARED_FIELDS = ("site_address", "message", "tax_percent")
SHARED_NUMBERS = ("valid_days", "coldest_c", "hottest_c", "code_limit_v")


class CustomerFields(Form):
    name = text_field("Customer's name", 160)
    email = email_field("Email")
    phone = text_field("Phone", 40)
    address = text_field("Address", 300, rows=2)


class LineFields(Form):
    kind = HiddenField(validators=[AnyOf(list(ITEM_FORMS))], default="other")
    # WTForms keeps the name `description` for itself.
    item = text_field("Item", 300)
    quantity = NumberField("Quantity", 0.001, 1_000_000, default=Decimal(1))
    per = SelectField("Priced", choices=PER, default="each")
    unit_cost = NumberField("Unit cost", 0, MAX_COST)
    unit_price = NumberField("Unit price", 0, 20 * MAX_COST)

    @property
    def is_blank(self) -> bool:
        return self.kind.data == "other" and not (self.item.data or self.unit_price.data or self.unit_cost.data)

    def validate(self, extra_validators: Any = None) -> bool:
        if self.per.data != "each":  # the design gives it
            self.quantity.data, self.quantity.process_errors = Decimal(1), []
        if not super().validate(extra_validators) or self.is_blank:
            return not self.errors
        if not self.item.data:
            self.item.errors.append(NEEDED)
        if self.quantity.data is None:
            self.quantity.errors.append(NEEDED)
        elif self.kind.data != "other" and (self.quantity.data % 1 or self.per.data == "kwp"):
            self.quantity.errors.append("Must be a whole number.")
        return not self.errors

    def line(self) -> Line:
        values = {key: self[key].data for key in ("kind", "quantity", "per", "unit_cost", "unit_price")}
        return Line(description=self.item.data, **values | ({"per": "module"} if self.kind.data == "module" else {}))


class ReductionFields(Form):
    kind = SelectField(
        "Kind",
        choices=[
            SelectChoice("discount_percent", "Discount, %"),
            SelectChoice("discount", "Discount"),
            SelectChoice("subsidy", "Subsidy"),
        ],
    )
    item = text_field("Name and conditions", 300)
    value = NumberField("Value", 0, MAX_COST, unit="%")

    def validate_value(self, field: NumberField) -> None:
        if field.data is None and self.item.data and not field.errors:
            raise ValidationError(NEEDED)
        if self.kind.data == "discount_percent" and (field.data or 0) > 100:
            raise ValidationError("Must be at most 100.")


def _is_layout(_form: Form, field: Field) -> None:
    try:
        parse_layout(field.data)
    except ValueError as error:
        raise ValidationError(str(error)) from None


class QuoteForm(VersionedForm):
    customer = FormField(CustomerFields)
    site_address = text_field("Site address", 300, rows=2, description="If it is not the customer's.")
    message = text_field("Message", 2000, rows=3, description="Opens the quote.")
    tax_percent = NumberField("Tax rate", 0, 100, unit="%")
    valid_days = NumberField("Valid for", 1, 365, whole=True, unit="days")
    coldest_c = NumberField("Coldest air", -90, 60, unit="°C")
    hottest_c = NumberField("Hottest air", -90, 60, unit="°C")
    code_limit_v = NumberField("Limit of your wiring code", 10, 2000, unit="V")

    name = text_field("Name of this option", 60, needed=True)
    # One more than allowed, so that too many are refused and not silently dropped.
    lines = FieldList(FormField(LineFields), max_entries=MAX_LINES + 1)
    reductions = FieldList(FormField(ReductionFields), max_entries=MAX_REDUCTIONS + 1)
    layouts = FieldList(text_field("Your own strings", 200, _is_layout), max_entries=MAX_FACES)
    makers_rules = BooleanField("Strings follow the maker's own rules, as with optimisers: skip this check")

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for number, layout in enumerate(self.layouts, start=1):
            layout.label.text += f", face {number}" * (len(self.layouts) > 1)

    @staticmethod
    def values_of(content: Content, option: Option) -> dict[str, Any]:
        return {
            **content.model_dump(include={"customer", *SHARED_FIELDS, *SHARED_NUMBERS}),
            "name": option.name,
            "makers_rules": option.makers_rules,
            "lines": [
                line.model_dump() | {"item": line.description, "quantity": option.quantity(line)}
                for line in option.lines
            ],
            "reductions": [cut.model_dump() | {"item": cut.description} for cut in option.reductions],
            "layouts": option.layouts or [""] * len(option.face_modules),
        }

    def filled_lines(self) -> list[Any]:
        return [row for row in self.lines if not row.form.is_blank]

    def apply(self, content: Content, option: Option) -> bool:
        """Validate, and if all is well, write the entries into the content."""
        if not self.validate():
            return False
        lines = [row.form.line() for row in self.filled_lines()]
        if len(self.lines) > MAX_LINES or len(self.reductions) > MAX_REDUCTIONS:
            self.form_errors.append(f"An option takes {MAX_LINES} lines and {MAX_REDUCTIONS} reductions at most.")
        kinds = [line.kind for line in lines if line.kind != "other"]
        if "module" not in kinds or len(set(kinds)) < len(kinds) or not all(getattr(option, kind) for kind in kinds):
            self.form_errors.append("The equipment lines do not match the design. Reload the page.")
        if self.form_errors:
            return False
        content.customer = Customer(**self.customer.data)
        for name in SHARED_FIELDS:
            setattr(content, name, self[name].data)
        for name in SHARED_NUMBERS:
            setattr(content, name, self[name].number)
        option.name, option.makers_rules = self.name.data, self.makers_rules.data
        option.layouts = self.layouts.data if len(self.layouts) == len(option.face_modules) else []
        option.set_lines(lines)
        option.reductions = [
            Reduction(kind=row["kind"], description=row["item"], value=row["value"])
            for row in self.reductions.data
            if row["value"]
        ]
        return True


class LinkForm(FlaskForm):
    link = text_field("A homeowner's link", 400_000, needed=True)


class AnswerForm(Form):
    action = HiddenField()
    choice = HiddenField(default="")
    name = text_field("Your full name", 160)
    note = text_field("A note, if you like", 1000, rows=2)
    agreed = BooleanField("I have read the quote and accept its terms")

    @property
    def answer(self) -> str:
        return DECLINE if self.action.data == DECLINE else str(self.choice.data)

    def validate(self, extra_validators: Any = None) -> bool:
        if super().validate(extra_validators) and self.answer != DECLINE:
            if not self.name.data:
                self.name.errors.append("Your name stands for your signature.")
            if not self.agreed.data:
                self.agreed.errors.append("Tick this to accept.")
        return not self.errors
