"""Who belongs to which company. Everyone has exactly one, made on first use."""

from sqlalchemy import delete, exists, select
from sqlalchemy.exc import IntegrityError

from app.errors import InputError
from app.extensions import db
from app.models.accounts import User
from app.models.catalogue import Company, Equipment, Invitation, Member
from app.models.quotes import Quote

MAX_OPEN_INVITATIONS = 50


def _membership(account_id: int) -> Member | None:
    return db.session.scalar(select(Member).where(Member.account_id == account_id))


def default_model(user: User) -> str:
    """The radiation model that this installer's designs start with."""
    member = _membership(user.id)
    return member.company.model if member else "perez"


def company_of(user: User) -> Company:
    if member := _membership(user.id):
        return member.company
    db.session.add(Member(account_id=user.id, company=Company(email=user.email)))
    try:
        db.session.commit()
    except IntegrityError:
        db.session.rollback()
        if _membership(user.id) is None:  # else another of this person's requests was first
            raise
    return company_of(user)


def members(company: Company) -> list[Member]:
    return list(db.session.scalars(select(Member).where(Member.company_id == company.id).order_by(Member.id)))


def removable_by(user: User) -> list[Member]:
    """Those who joined later, so that a newcomer cannot lock out the founder."""
    team = members(company_of(user))
    return team[[member.account_id for member in team].index(user.id) + 1 :]


def invitations_from(company: Company) -> list[Invitation]:
    return list(db.session.scalars(select(Invitation).where(Invitation.company_id == company.id)))


def invitations_to(user: User) -> list[Invitation]:
    found = db.session.scalars(select(Invitation).where(Invitation.email == user.email.lower()))
    return [invitation for invitation in found if invitation.email == user.email.lower()]  # MySQL ignores accents


def invite(company: Company, email: str) -> None:
    """Whether the address has an account is not looked up, so it is not revealed."""
    email = email.lower()
    if any(member.account.email.lower() == email for member in members(company)):
        raise InputError("email", f"{email} is in your company already.")
    if len(invitations_from(company)) >= MAX_OPEN_INVITATIONS:
        raise InputError("email", f"{MAX_OPEN_INVITATIONS} invitations are open. Withdraw one first.")
    db.session.add(Invitation(company_id=company.id, email=email))
    try:
        db.session.commit()
    except IntegrityError:
        db.session.rollback()  # invited before


def has_work(company: Company) -> bool:
    return any(
        db.session.scalar(select(exists().where(table.company_id == company.id))) for table in (Quote, Equipment)
    )


def join(user: User, invitation: Invitation) -> None:
    """The last to leave a company keeps an invitation back to it, so that its work is never stranded."""
    left = company_of(user)
    db.session.execute(delete(Member).where(Member.account_id == user.id))
    db.session.add(Member(account_id=user.id, company_id=invitation.company_id))
    db.session.delete(invitation)
    if not members(left):
        db.session.execute(delete(Invitation).where(Invitation.company_id == left.id))
        if left.name or has_work(left):
            db.session.add(Invitation(company_id=left.id, email=user.email.lower()))
        else:
            db.session.delete(left)
    db.session.commit()
