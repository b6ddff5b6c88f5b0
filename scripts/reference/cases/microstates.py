import mne
import numpy as np
import pycrostates
from pycrostates.cluster import ModKMeans
from pycrostates.metrics import calinski_harabasz_score
from pycrostates.preprocessing import extract_gfp_peaks
from threadpoolctl import threadpool_limits

PACKAGES = ["mne", "pycrostates"]
MAP_COUNT = 7
pycrostates.set_log_level("ERROR")


def raw_of(data, s):
    return mne.io.RawArray(data, mne.create_info(s.channels, s.rate, "eeg"), verbose="error")


def referenced(s):
    return raw_of(s.data - s.data.mean(1, keepdims=True), s).set_eeg_reference("average", verbose="error")


def fitted(s, restarts):
    model = ModKMeans(MAP_COUNT, n_init=restarts, random_state=1)
    # Threads only slow matrices this small.
    with threadpool_limits(1):
        model.fit(extract_gfp_peaks(referenced(s)))
    return model


def given(s):
    """A model whose maps are the first peaks. There is no public way to set them."""
    model = fitted(s, 1)
    maps = model.fitted_data[:, :MAP_COUNT].T
    model._cluster_centers_ = maps / np.linalg.norm(maps, axis=1, keepdims=True)
    model._labels_ = model.predict(raw_of(model.fitted_data, s), reject_edges=False).labels
    return model


def segmented(s):
    return given(s).predict(referenced(s), reject_edges=False)


def parameters(s):
    segmentation = segmented(s)
    found = segmentation.compute_parameters()
    values = [found[f"{m}_{name}"] for m in range(MAP_COUNT) for name in ["meandurs", "occurrences", "timecov"]]
    return [*values, *segmentation.compute_transition_matrix()[~np.eye(MAP_COUNT, dtype=bool)]]


CASES = {
    "peaks": lambda s: extract_gfp_peaks(referenced(s)).get_data().T,
    "labels": lambda s: segmented(s).labels,
    "parameters": parameters,
    "calinski-harabasz": lambda s: calinski_harabasz_score(given(s)),
    "explained-variance": lambda s: fitted(s, 20).GEV_,
}
