"""Whatever is done to a file, the answer is a usable recording or a rejection with its cause."""

import gzip
import json
import random

import numpy as np
import pytest

from scoring.findings import UnusableRecording
from tests.scoring.readers.exports import FORMATS
from tests.scoring.readers.motion import as_files, even, plain, read, sway

INSERTS = [
    *(bytes([byte]) for byte in b'\n\r\t\0\xff ,;"-.:e9[]{}'),
    *(b"1e308", b"nan", b"inf", b"null", b"[]", b"{}", b"99999999999999", b"\\ud800", b",,,,"),
]


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.choice([1, 1, 3, 20])):
        at = rng.randrange(1 + min(len(content), rng.choice([300, 10**9])))
        length = rng.choice([1, 1, 8, 200])
        match rng.randrange(6):
            case 0:
                del content[at:]
            case 1:
                del content[at : at + length]
            case 2:
                content[at:at] = content[max(at - length, 0) : at]
            case 3:
                content[at : at + 1] = rng.randbytes(1)
            case _:
                content[at : at + rng.randrange(2)] = rng.choice(INSERTS)
    return bytes(content)


def cause_of(error):
    assert error.detail.encode().endswith(b".")
    assert "\0" not in error.detail
    json.dumps(error.recording, allow_nan=False)
    return error.code


def outcome_after_damage(files, rng):
    victim = rng.choice(files)
    content = {f.name: damaged(f.content, rng) if f is victim else f.content for f in files}
    try:
        recording = read(content, **rng.choice([{}, {}, {"sample_rate_hz": 25}]))
    except UnusableRecording as error:
        return cause_of(error)
    signals = [recording.acc_mps2, recording.gyro_radps, recording.device_up, recording.tilt_deg]
    for signal in (signal for signal in signals if signal is not None):
        assert np.isfinite(signal).all()
        assert len(signal) == len(recording.time_s) > 1
    assert "".join(recording.assumptions).isprintable()
    assert 0 < recording.step_s < np.inf
    return "read"


def gzipped(motion):
    return gzip.compress(plain(motion.time_s).encode())


@pytest.mark.parametrize("export", [*FORMATS, gzipped], ids=lambda export: export.__name__)
def test_a_damaged_export_is_read_or_refused(export):
    files, rng = as_files(export(sway(even(25, 3)))), random.Random(5)
    rounds = 6 if "workbook" in export.__name__ else 40
    assert {outcome_after_damage(files, rng) for _ in range(rounds)} - {"read"}
