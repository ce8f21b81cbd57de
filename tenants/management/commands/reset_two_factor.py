from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from tenants.models import User
from tenants.models.user import canonical_email
from tenants.two_factor.services import reset


class Command(BaseCommand):
    help = "Turns off two-factor sign-in for someone who lost both the app and the recovery codes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        user = User.objects.filter(email=canonical_email(email)).first()
        if user is None:
            raise CommandError(f"No account has the address {email}.")
        if not user.two_factor_since:
            raise CommandError(f"{user.email} does not use two-factor sign-in.")
        reset(user)
        self.stdout.write(f"{user.email} now signs in with the password alone.")
