"""Simulated studies that several test modules share."""

from dataclasses import replace
from functools import cache

from scoring.standing.simulator_study import simulate_set_study, simulate_study


@cache
def repetitions():
    return simulate_study(people=12, trials_each=10, seed=3, durations_s=(15.0,))


@cache
def sets():
    return simulate_set_study(people=5, sets_each=7, seed=4, size=3)


def relabelled(data, rule):
    return [replace(item, label=rule(item), ratings={}) for item in data]


def reversed_scale(data):
    return relabelled(data, lambda item: 6 - item.label)


def labels_by_id(data):
    return {item.id: (item.label, item.ratings) for item in data}
