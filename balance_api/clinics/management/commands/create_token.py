from argparse import ArgumentParser
from typing import Any

from balance_api.clinics.commands import ClinicCommand
from balance_api.clinics.roles import MEMBER_ROLES, Role
from balance_api.clinics.services import checked_name, ensure_clinic, ensure_member
from balance_api.clinics.tokens import issue_token


class Command(ClinicCommand):
    help = "Print a new API token. Creates the clinic and the user if needed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--role", required=True, choices=["service", "therapist", "admin"])
        parser.add_argument("--user", metavar="NAME", help="who holds it; default: the role's name")

    def handle(self, *args: Any, **options: Any) -> None:
        role = Role(options["role"])
        name = checked_name(options["user"] or role.value, "user")
        clinic = ensure_clinic(options["clinic"])
        member = ensure_member(clinic, name, role) if role in MEMBER_ROLES else None
        _, secret = issue_token(clinic.id, role, name=name, member=member)
        self.stdout.write(secret)
