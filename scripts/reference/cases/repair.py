import json
import subprocess
from functools import cache
from pathlib import Path

import mne
import numpy as np
from autoreject import AutoReject
from autoreject.autoreject import _ChannelAutoReject, _compute_thresh, _run_local_reject_cv
from autoreject.utils import clean_by_interp
from mne.channels.interpolation import _make_interpolation_matrix
from sklearn.model_selection import KFold

PACKAGES = ["autoreject", "mne", "scikit-learn"]

EPOCH_COUNT = 53
SEARCHED_CHANNELS = [0, 4]
UV = 1e-6
POSITIONS = Path(__file__).resolve().parents[3] / "src-shared" / "signal" / "positions.ts"


@cache
def positions_of(channels):
    """Stillwave's positions, so that both sides interpolate on one head. A case of their own checks them."""
    script = f"import {{ positionOf }} from '{POSITIONS.as_uri()}'; console.log(JSON.stringify({json.dumps(channels)}.map(positionOf)))"
    return np.array(json.loads(subprocess.check_output(["node", "--input-type=module", "-e", script])))


def spiral(count, turn):
    down, around = 2 * (np.arange(count) + 0.5) / count, turn * np.arange(count)
    return np.c_[np.sin(down) * np.sin(around), np.sin(down) * np.cos(around), np.cos(down)]


def biosemi_positions(_):
    rows = {"Fp": "z12", "AF": "z3478", "F": "z12345678", "FC": "z123456", "FT": "78", "C": "z123456", "T": "78"}
    rows |= {"CP": "z123456", "TP": "78", "P": "z12345678", "PO": "z3478", "O": "z12", "I": "z"}
    sites = mne.channels.make_standard_montage("biosemi64", head_size=1).get_positions()["ch_pos"]
    return [100 + sites[row + end] for row, ends in rows.items() for end in ends]


def epochs_of(s):
    stride = s.data.shape[1] // EPOCH_COUNT
    data = np.array([s.data[:, k * stride : k * stride + min(stride, 128)] for k in range(EPOCH_COUNT)])
    epochs = mne.EpochsArray(data * UV, mne.create_info(s.channels, s.rate, "eeg"), verbose="error")
    sites = dict(zip(s.channels, 0.095 * positions_of(tuple(s.channels))))
    return epochs.set_montage(mne.channels.make_dig_montage(sites, coord_frame="head"))


def given_thresholds(epochs, **_):
    return dict(zip(epochs.ch_names, np.quantile(np.ptp(epochs.get_data(), axis=2), 0.7, axis=0)))


def cross_validate(epochs, consensus, n_interpolate):
    """One count at a time: given several, the package adds each to the channels that the last one interpolated."""
    picks = np.arange(len(epochs.ch_names))
    return _run_local_reject_cv(epochs, given_thresholds, picks, [n_interpolate], KFold(10), consensus, None, False)


def cleaned(s):
    epochs = epochs_of(s)
    local, _ = cross_validate(epochs, [0.7], 2)
    whole = AutoReject(verbose=False)
    whole.picks_, whole.dots, whole.threshes_ = local.picks_, None, local.threshes_
    whole.local_reject_, whole.n_interpolate_ = {"eeg": local}, local.n_interpolate_
    with mne.use_log_level("error"):
        return whole.transform(epochs, return_log=True)


def labels(s):
    _, log = cleaned(s)
    bits = 2 ** np.arange(len(s.channels))
    return np.where(log.bad_epochs, -((log.labels > 0) @ bits), (log.labels == 2) @ bits)


def repaired_values(s):
    epochs, log = cleaned(s)
    return epochs.get_data()[log.labels[~log.bad_epochs] == 2] / UV


INDICES = np.arange(2 * EPOCH_COUNT)
SPLITS = [(INDICES[INDICES % 5 != split], INDICES[INDICES % 5 == split]) for split in range(3)]


def searched_series(s):
    epochs = epochs_of(s)
    data = np.concatenate([epochs.get_data(), clean_by_interp(epochs.copy(), verbose=False).get_data()])
    return [data[:, channel] for channel in SEARCHED_CHANNELS]


def loss(series, threshold):
    return -np.mean([_ChannelAutoReject(threshold).fit(series[train]).score(series[test]) for train, test in SPLITS])


def thresholds_of(series):
    return np.unique(np.ptp(series, axis=1))


def best_threshold(series):
    best = min(thresholds_of(series), key=lambda threshold: loss(series, threshold))
    assert loss(series, best) <= loss(series, _compute_thresh(series, cv=SPLITS, random_state=0))
    return best / UV


def choice_losses(s):
    epochs = epochs_of(s)
    counts = sorted({1, 4, len(s.channels) - 1})
    losses = np.hstack([cross_validate(epochs, [0.25, 0.5, 0.75, 1], count)[1].mean(axis=2) for count in counts])
    return losses[np.isfinite(losses)] / UV


CASES = {
    "spline weights": lambda _: _make_interpolation_matrix(spiral(19, 2.4), spiral(6, 1)),
    "positions": biosemi_positions,
    "labels": labels,
    "repaired values": repaired_values,
    "loss of every threshold": lambda s: [
        loss(series, threshold) / UV for series in searched_series(s) for threshold in thresholds_of(series)
    ],
    "best threshold": lambda s: [best_threshold(series) for series in searched_series(s)],
    "loss of consensus and interpolation": choice_losses,
}
