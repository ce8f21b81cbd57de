import secrets
from getpass import getpass
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction
from django.utils import translation

from tenants.companies import create_company
from tenants.models import Market, User
from tenants.models.user import canonical_email
from tenants.routing import company_url


class Command(BaseCommand):
    help = "Creates a company and its owner."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", help="the company's name")
        parser.add_argument("email", help="the owner's e-mail address")
        parser.add_argument("--owner-name", default="")
        parser.add_argument("--slug", default="", help="its name in addresses; made from the name if absent")
        parser.add_argument("--market", choices=Market.values, default=Market.BRAZIL.value)
        parser.add_argument("--ask-password", action="store_true", help="instead of generating one")
        parser.add_argument("--staff", action="store_true", help="the owner also administers the platform")

    @translation.override("en")
    def handle(self, *args: Any, name: str, email: str, **options: Any) -> None:
        email = canonical_email(email)
        if not email:
            raise CommandError("Give the owner's e-mail address.")
        account = User.objects.filter(email=email)
        existed = account.exists()
        asks = options["ask_password"] and not existed
        details = {"slug": options["slug"], "market": options["market"]}
        try:
            password = _ask_password(email) if asks else secrets.token_urlsafe(12)
            with transaction.atomic():
                company = create_company(name, email, options["owner_name"], password, **details)
                if options["staff"]:
                    account.update(is_staff=True, is_superuser=True)
        except ValidationError as error:
            raise CommandError(_explain(error)) from None

        self.stdout.write(f"Created {company.name} at {company_url(company, 'company-home')}\nOwner: {email}")
        if existed:
            self.stdout.write("This account already existed, and keeps its password.")
        elif not asks:
            self.stdout.write(f"Password: {password}")


def _ask_password(email: str) -> str:
    password = getpass()
    if getpass("Password again: ") != password:
        raise CommandError("The two passwords differ.")
    validate_password(password, User(email=email))
    return password


def _explain(error: ValidationError) -> str:
    if not hasattr(error, "error_dict"):
        return " ".join(error.messages)
    return "\n".join(f"{field}: {' '.join(messages)}" for field, messages in error.message_dict.items())
