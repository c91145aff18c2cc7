from functools import cache

import numpy as np

from scoring.inputs import Attempt, SourceFile
from scoring.mocap.bodies import read_bodies
from scoring.walking.assessment import ASSESSMENT
from scoring.walking.simulator import USUAL, simulated_bvh
from scoring.walking.virtual_sensors import TYPICAL, virtual_sensors

WALKING = Attempt("walking")


@cache
def body(gait=USUAL, duration_s=8.0):
    return read_bodies(simulated_bvh(0, duration_s, gait))[0]


def sensors(gait=USUAL, wear=TYPICAL, seed=0):
    return virtual_sensors(body(gait), wear, np.random.default_rng(seed))


def files_of(by_name):
    return [SourceFile(f"{name}.csv", imu.as_csv()) for name, imu in by_name.items()]


def analyse(by_name):
    return ASSESSMENT.analyse(files_of(by_name), WALKING)
