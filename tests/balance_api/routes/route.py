"""How each module of this package describes its app's routes, in a list named ROUTES."""

from collections.abc import Callable
from dataclasses import dataclass

EVERYONE = frozenset({"participant", "service", "therapist", "admin"})
STAFF = EVERYONE - {"participant"}
MANAGERS = frozenset({"service", "admin"})
RATERS = frozenset({"therapist", "admin"})
ADMINS = frozenset({"admin"})


@dataclass(frozen=True)
class Route:
    """`address` gives a world's values for the URL, and `body` those for the request."""

    method: str
    name: str
    roles: frozenset
    address: Callable = lambda world: {}
    body: Callable = lambda world: {}
    format: str = "json"
    names_a_row_in_body: bool = False
    is_public_data: bool = False

    def __str__(self):
        return f"{self.method}-{self.name}"


def participant(world):
    return {"pk": world.participant.id}


def repetition(world):
    return {"pk": world.repetition.id}


def exercise_set(world):
    return {"pk": world.repetition.set_id}
