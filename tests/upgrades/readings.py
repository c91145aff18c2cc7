"""All that a client can read from an installation, in a form that can be stored and compared."""

import hashlib

LISTS = (
    *("participants/", "sessions/", "sets/", "repetitions/"),
    *("models/", "promotions/", "training-runs/", "webhooks/"),
)


def read_everything(api):
    readings = {route: {row["id"]: row for row in api.every(route)} for route in LISTS}
    for route in ("repetitions/", "sets/"):
        for subject in list(readings[route]):
            ratings = f"{route}{subject}/ratings/"
            readings[ratings] = {row["id"]: row for row in api.every(ratings)}
    for repetition in list(readings["repetitions/"]):
        for part in ("signals", "files", "video"):
            route = f"repetitions/{repetition}/{part}/"
            if (answer := api.get(route)).is_success:
                digest = hashlib.sha256(answer.content).hexdigest()
                readings[route] = answer.json() if part == "signals" else digest
    return readings


def as_far_as_known(found, known):
    """`found` without the keys that `known` lacks, since a later version may add fields."""
    if isinstance(found, dict) and isinstance(known, dict):
        return {key: as_far_as_known(found[key], known[key]) for key in found if key in known}
    if isinstance(found, list) and isinstance(known, list) and len(found) == len(known):
        return list(map(as_far_as_known, found, known))
    return found
