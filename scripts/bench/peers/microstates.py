import mne
import numpy as np
from harness import inputs, report
from pycrostates import set_log_level
from pycrostates.cluster import ModKMeans
from pycrostates.preprocessing import extract_gfp_peaks

mne.set_log_level("ERROR")
set_log_level("ERROR")
info = mne.create_info(inputs["channels"], inputs["sampleRateHz"], "eeg")


def segment(phases, restarts):
    epochs = mne.EpochsArray(phases - phases.mean(axis=2, keepdims=True), info).set_eeg_reference("average")
    peaks = extract_gfp_peaks(epochs)
    model = ModKMeans(inputs["mapCount"], restarts, inputs["maxRounds"], inputs["tolerance"], random_state=1)
    model.fit(peaks, n_jobs=1)
    model.predict(epochs, reject_edges=False)
    return epochs, peaks, model


def summarise(answer):
    epochs, peaks, model = answer
    # It has no public way to take given maps.
    model._cluster_centers_ = np.array(inputs["maps"])
    return {
        "peakCount": peaks.get_data().shape[1],
        "explainedVariance": model.GEV_,
        "labels": model.predict(epochs, reject_edges=False).labels.ravel(),
    }


report(
    lambda: segment(inputs["phases"], inputs["restarts"]),
    runs=1,
    warm_up=lambda: segment(inputs["phases"][:4], 1),
    summarise=summarise,
)
