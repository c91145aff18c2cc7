from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from balance_api.operations.supervisor import die_with_supervisor
from balance_api.operations.web import WebServer, add_address_arguments, listen


class Command(BaseCommand):
    help = "Runs the web process alone. The database must be migrated."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)
        parser.add_argument("--fd", type=int, help=SUPPRESS)

    def handle(self, *args: Any, host: str, port: int, fd: int | None, **options: Any) -> None:
        die_with_supervisor()
        WebServer(listen(host, port).detach() if fd is None else fd).run()
