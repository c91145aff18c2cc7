"""Simulated studies on disk, as a lab would bring them."""

import csv

import numpy as np

from scoring.exercises import DEFAULT_EXERCISE


def write_manifest(folder, rows):
    columns = list(dict.fromkeys(column for row in rows for column in row))
    path = folder / "manifest.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        writer.writerows(rows)
    return path


def sideways_csv(level, rng):
    """Sway whose sideways part doubles with each level while the forward part shrinks.

    The starter rates by overall size, so this rule is one that it does not know.
    """
    time_s = np.arange(375) / 25
    phases = rng.uniform(0, 2 * np.pi, 2)
    roll_deg = 0.1 * 1.8**level * rng.uniform(0.92, 1.08) * np.sin(2.3 * time_s + phases[0])
    pitch_deg = np.sqrt(2.2**2 - roll_deg.max() ** 2) * np.sin(2.0 * time_s + phases[1])
    rows = (f"{t:.2f},{p:.4f},{r:.4f}" for t, p, r in zip(time_s, pitch_deg, roll_deg, strict=True))
    return "\n".join(["time_s,pitch_deg,roll_deg", *rows]).encode()


def write_sideways_study(folder, people, days, repetitions, seed=0):
    """Each person does one set a day, at a level that two simulated raters report."""
    rng, rows = np.random.default_rng(seed), []
    for person, day, number in np.ndindex(people, days, repetitions):
        level = (person + day) % 5 + 1
        name = f"{seed}-{person}-{day}-{number}.csv"
        (folder / name).write_bytes(sideways_csv(level, rng))
        rows.append(
            {
                "file": name,
                "participant": f"p{person:02}",
                "exercise": DEFAULT_EXERCISE,
                "recorded_at": f"2026-03-{day + 1:02}T10:{number:02}:00Z",
                **dict.fromkeys(("rating_a", "rating_b", "set_rating_a"), level),
            }
        )
    return write_manifest(folder, rows)
