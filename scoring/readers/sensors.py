"""Which streams came from the same sensor, and which sensor is wanted."""

from collections.abc import Sequence
from dataclasses import dataclass

from scoring.findings import UnusableRecording
from scoring.readers import limits
from scoring.readers.devices import squash
from scoring.readers.streams import Stream
from scoring.readers.vocabulary import BODY_WORDS, TRUNK_SITES, Quantity


@dataclass(frozen=True)
class Sensor:
    name: str | None
    streams: dict[Quantity, Stream]


def group_by_sensor(streams: Sequence[Stream]) -> list[Sensor]:
    named = [stream for stream in streams if not stream.is_guess]
    streams = named or streams
    if _is_one_sensor(streams):
        names = [stream.owner for stream in streams if stream.owner]
        names += [stream.source_owner for stream in streams if _site(stream.source_owner)]
        return [_sensor(names[0] if names else None, streams)]
    # A file's name matters only where its columns do not tell the sensors apart.
    use_source = not _has_one_of_each([(stream.owner, stream) for stream in streams])
    by_name: dict[str, list[Stream]] = {}
    for stream in streams:
        parts = (stream.source_owner if use_source else "", stream.owner)
        by_name.setdefault("_".join(filter(None, parts)), []).append(stream)
    if len(by_name) > limits.MAX_SENSORS:
        raise limits.too_large("The recording", limits.MAX_SENSORS, "sensors")
    return [_sensor(name or None, members) for name, members in by_name.items()]


def choose_sensor(sensors: Sequence[Sensor], wanted: str | None) -> Sensor:
    """The one that the hint names, else the only one, else the one on the lower back."""
    names = [squash(sensor.name or "") for sensor in sensors]
    listed = ", ".join(sensor.name for sensor in sensors if sensor.name)
    if wanted is not None and any(names):
        key = squash(wanted)
        matches = [at for at, name in enumerate(names) if name == key]
        matches = matches or [at for at, name in enumerate(names) if key and key in name]
        if len(matches) != 1:
            raise UnusableRecording(
                "unknown_sensor", f"No single sensor is called {wanted!r}. Send one of: {listed}."
            )
        return sensors[matches[0]]
    if len(sensors) == 1:
        return sensors[0]
    for site in TRUNK_SITES:
        matches = [at for at, name in enumerate(names) if site in name]
        if len(matches) == 1:
            return sensors[matches[0]]
    unnamed = next((sensor for sensor in sensors if sensor.name is None), None)
    if unnamed and {Quantity.ACC, Quantity.GYRO} <= unnamed.streams.keys():
        return unnamed
    raise UnusableRecording(
        "several_sensors",
        f"There are {len(sensors)} sensors: {listed}. Send sensor, to name the one on the "
        "lower back.",
    )


def _site(name: str) -> frozenset[str]:
    return BODY_WORDS.intersection(name.lower().replace(" ", "_").split("_"))


def _has_one_of_each(streams: Sequence[tuple[str, Stream]]) -> bool:
    keys = {(name, stream.quantity, stream.preference) for name, stream in streams}
    return len(keys) == len(streams)


def _is_one_sensor(streams: Sequence[Stream]) -> bool:
    """No quantity comes twice, and no two parts of the body are named."""
    sites = {_site(stream.owner) or _site(stream.source_owner) for stream in streams}
    return len(sites - {frozenset()}) <= 1 and _has_one_of_each(
        [("", stream) for stream in streams]
    )


def _sensor(name: str | None, streams: Sequence[Stream]) -> Sensor:
    best: dict[Quantity, Stream] = {}
    for stream in sorted(streams, key=lambda stream: -stream.preference):
        chosen = best.setdefault(stream.quantity, stream)
        if chosen is not stream and chosen.preference == stream.preference:
            raise UnusableRecording(
                "several_sensors",
                f"{chosen.source} and {stream.source} both hold {stream.quantity}. Send one "
                "recording, and name each file after its sensor.",
            )
    return Sensor(name, best)
