import mne
import numpy as np
from harness import inputs, report
from scipy import sparse

channels = inputs["channels"]
changes = inputs["changes"].T.reshape(-1, len(channels), len(inputs["changes"]) // len(channels))
joined = np.zeros((len(channels),) * 2)
for a, b in inputs["neighbours"]:
    joined[channels.index(a), channels.index(b)] = joined[channels.index(b), channels.index(a)] = 1
# With the channels last and their neighbours alone, MNE takes its quickest way, and joins the frequencies itself.
data = changes.transpose(0, 2, 1)


def test(count):
    t, clusters, p_values, _ = mne.stats.permutation_cluster_1samp_test(
        data, inputs["threshold"], count, adjacency=sparse.coo_matrix(joined), rng=1, verbose="error"
    )
    return {"masses": sorted((t[cluster].sum() for cluster in clusters), key=abs, reverse=True), "pValue": p_values.min()}


report(lambda: test(inputs["permutations"]), warm_up=lambda: test(100))
