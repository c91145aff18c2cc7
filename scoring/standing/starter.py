"""Rebuild the packaged starter model: `python -m scoring.standing.starter`."""

from dataclasses import replace

from scoring.learning.examples import Labelled
from scoring.learning.family import FitOptions
from scoring.learning.model import Model
from scoring.ratings.families.ordinal import OrdinalFamily
from scoring.standing.features import FEATURES
from scoring.standing.simulator_study import simulate_study
from scoring.standing.task import TASK
from scoring.starters import STARTER_FILES

SEED = 1
PEOPLE = 300
TRIALS_EACH = 10
# The other measures repeat these, or grow with the trial's length. With them the fit would lean on
# how they go together in the simulator, and more sway could then give a real person a lower rating.
STARTER_FEATURES = FEATURES.select(["rms_deg", "rms_velocity_dps", "step_outs"])
NOTICE = "Fitted to simulated people and simulated raters. Not clinically validated."


def build_starter(people: int = PEOPLE) -> Model:
    study = simulate_study(
        people,
        TRIALS_EACH,
        SEED,
        durations_s=(15.0, 20.0, 30.0, 30.0, 30.0, 45.0, 60.0),
        sample_rates_hz=(25.0, 50.0, 100.0),
    )
    # Many apps send no step-out count, so the model must also know a bad trial by its sway.
    data = [_without_count(item) if index % 3 == 0 else item for index, item in enumerate(study)]
    fitted = OrdinalFamily(STARTER_FEATURES).fit(data, FitOptions(SEED))
    return TASK.package("ordinal", fitted, data, provisional=True, seed=SEED, notice=NOTICE)


def _without_count(item: Labelled) -> Labelled:
    return replace(item, example=replace(item.example, events={}))


def main() -> None:
    model = build_starter()
    path = STARTER_FILES[TASK.name]
    path.write_bytes(model.content)
    print(f"Wrote {path} ({len(model.content)} bytes, SHA-256 {model.sha256}).")


if __name__ == "__main__":
    main()
