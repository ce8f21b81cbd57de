from typing import Any

from django.core.management.base import BaseCommand, CommandError

from calculations.errors import InputError
from proposals.demo.companies import BRANDS, STAFF_EMAIL
from proposals.demo.loading import load_demo


class Command(BaseCommand):
    help = "Loads the demo companies, unless they are there already, and prints how to sign in."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            demo = load_demo()
        except InputError as error:
            raise CommandError(error) from None
        lines = ["Demo sign-ins:"]
        for brand in BRANDS:
            lines.append(f"  {brand.name}")
            lines += [
                f"    {role.value.replace('_', ' '):<15}{brand.email_of(role)}" for role in brand.accounts
            ]
        lines += [
            "  Platform staff, at /admin/",
            f"    {'admin':<15}{STAFF_EMAIL}",
            f"Password for all: {demo.password}",
            f"API key of {BRANDS[0].name}, for /api/v1/docs/: {demo.api_key}",
        ]
        self.stdout.write("\n".join(lines))
