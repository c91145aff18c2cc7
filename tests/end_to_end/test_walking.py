import numpy as np

from scoring.mocap.bodies import read_bodies
from scoring.walking.names import PLANES, SEGMENTS
from scoring.walking.simulator import simulated_bvh, simulated_files
from scoring.walking.truth import true_momentum_mps


def test_five_sensor_files_become_series_and_measures_and_four_are_rejected(stack):
    stack.serve()
    api = stack.client(stack.token("service"))
    fields = {"participant": api.new_participant(), "exercise": "walking"}
    files = [("file", (file.name, file.content)) for file in simulated_files(0)]

    five, four = (
        api.settled(api.post("repetitions/", data=fields, files=sent).json()["id"])
        for sent in (files, files[1:])
    )

    assert (five["status"], five["score"]["provisional"]) == ("done", True)
    assert len(five["score"]["strides"]) == five["measures"]["strides"] == 9
    signals = api.get(f"repetitions/{five['id']}/signals/").json()
    series = np.array([[signals[f"{s}_{plane}_mps"] for plane in PLANES] for s in SEGMENTS])
    whole_body = [signals[f"whole_body_{plane}_mps"] for plane in PLANES]
    np.testing.assert_allclose(series.sum(axis=0), whole_body, atol=1e-5)
    truth = true_momentum_mps(read_bodies(simulated_bvh(0))[0], np.array(signals["time_s"]))
    assert np.corrcoef(np.moveaxis(series, -1, 0).ravel(), truth.ravel())[0, 1] > 0.98
    assert four["status"] == "rejected"
    assert "left wrist" in four["quality"]["findings"][0]["detail"]
