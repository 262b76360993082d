"""The company's profile and its team."""

from typing import TypeVar

from flask import Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from app.accounts import audit
from app.extensions import db
from app.models.catalogue import Invitation, Member
from app.quotes import companies
from app.quotes.drafts import formatted_number
from app.quotes.logo import MAX_LOGO_BYTES, logo_png
from app.quotes.versions import StaleError, claim
from app.web.access import takes_upload
from app.web.accounts.forms import faults_beside_fields
from app.web.company.access import STALE, installers, my_company
from app.web.company.forms import InviteForm, ProfileForm, currency_choices

Row = TypeVar("Row", Invitation, Member)


@installers
@takes_upload(4 * MAX_LOGO_BYTES)  # so that a logo somewhat too large does not cost the rest of the form
def profile() -> ResponseReturnValue:
    company = my_company()
    form, status = ProfileForm(obj=company), 422 if request.method == "POST" else 200
    form.currency.choices = currency_choices(company.currency)
    if form.validate_on_submit():
        try:
            with faults_beside_fields(form):
                columns = form.columns()
                if form.logo.data or form.remove_logo.data:
                    columns["logo_png"] = logo_png(form.logo.data.read()) if form.logo.data else None
                claim(company, request.form.get("version", ""))
                for name, value in columns.items():
                    setattr(company, name, value)
                db.session.commit()
                flash("The profile is saved.", "success")
                return redirect(url_for(".profile"), 303)
        except StaleError:
            form.form_errors.append(STALE)
            status = 409
    next_number = formatted_number(company, company.next_number)
    invitations = companies.invitations_to(current_user)
    page = render_template(
        "company/profile.html", company=company, form=form, next_number=next_number, invitations=invitations
    )
    return page, status


@installers
def logo() -> Response:
    return Response(my_company().logo_png or abort(404), mimetype="image/png")


@installers
def team() -> ResponseReturnValue:
    company, form = my_company(), InviteForm()
    if form.validate_on_submit():
        with faults_beside_fields(form):
            companies.invite(company, form.email.data)
            flash(f"{form.email.data} will find the invitation on signing in. No email is sent.", "success")
            return redirect(url_for(".team"), 303)
    page = render_template(
        "company/team.html",
        company=company,
        form=form,
        members=companies.members(company),
        removable=companies.removable_by(current_user),
        invited=companies.invitations_from(company),
        invitations=companies.invitations_to(current_user),
    )
    return page, 422 if form.errors else 200


def _among(rows: list[Row], row_id: int) -> Row:
    return next((row for row in rows if row.id == row_id), None) or abort(404)


@installers
def join(invitation_id: int) -> ResponseReturnValue:
    invitation = _among(companies.invitations_to(current_user), invitation_id)
    audit.record(current_user.email, "joined the company", invitation.company.name, topic="companies")
    companies.join(current_user, invitation)
    flash("You now share this company's quotes and catalogue.", "success")
    return redirect(url_for(".team"), 303)


@installers
def drop_invitation(invitation_id: int) -> ResponseReturnValue:
    invitations = companies.invitations_from(my_company()) + companies.invitations_to(current_user)
    db.session.delete(_among(invitations, invitation_id))
    db.session.commit()
    return redirect(url_for(".team"), 303)


@installers
def remove_member(member_id: int) -> ResponseReturnValue:
    member = _among(companies.removable_by(current_user), member_id)
    audit.record(current_user.email, "removed from their company", member.account.email, topic="companies")
    db.session.delete(member)
    db.session.commit()
    return redirect(url_for(".team"), 303)
