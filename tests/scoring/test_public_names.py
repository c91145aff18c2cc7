import subprocess
import sys

import numpy as np
import pytest

from scoring import Attempt, Hints, InvalidField, SourceFile, score_files

EXERCISE = "firm-feet_apart-eyes_open-head_still"


def test_a_program_scores_a_file_with_the_stable_names_alone():
    rows = [f"{np.sin(np.pi * n / 50):.5f},{0.2 * np.cos(np.pi * n / 50):.5f}" for n in range(1500)]
    file = SourceFile("sine.csv", "\n".join(["pitch_deg,roll_deg", *rows]).encode())
    result = score_files([file], Attempt(EXERCISE, Hints(sample_rate_hz=50)))
    assert result["measures"]["rms_pitch_deg"] == pytest.approx(2**-0.5, rel=0.01)


def test_an_unknown_exercise_is_an_invalid_field():
    with pytest.raises(InvalidField, match="exercise"):
        score_files([], Attempt("juggling"))


def test_importing_the_package_does_not_load_numpy():
    program = "import sys, scoring; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
