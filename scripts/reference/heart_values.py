"""Writes test/reference/heart.json: NeuroKit2's measures of seeded beats, and its rate for each eegmat file.

    .venv/bin/python scripts/reference/heart_values.py DATA_FOLDER
"""

import sys
import tempfile
import zipfile
from pathlib import Path

import mne
import neurokit2 as nk
import numpy as np
from generate import write

rng = np.random.default_rng(20)
TIME = {"rmssdMs": "RMSSD", "sdnnMs": "SDNN", "pnn50": "pNN50"}


def case(name, mean_ms, count):
    at = np.arange(count) * mean_ms / 1000
    swing = 40 * np.sin(2 * np.pi * 0.1 * at) + 30 * np.sin(2 * np.pi * 0.25 * at) + rng.normal(0, 20, count)
    peaks = np.cumsum(np.round(mean_ms + swing)).astype(int)
    time = nk.hrv_time(peaks, 1000).iloc[0]
    bands = nk.hrv_frequency(peaks, 1000, normalize=False, interpolation_rate=4).iloc[0]
    expected = {"meanBpm": 60_000 / time.HRV_MeanNN, "lfMs2": bands.HRV_LF, "hfMs2": bands.HRV_HF}
    return {"name": name, "beatsSec": (peaks / 1000).tolist(), "expected": expected | {key: time[f"HRV_{own}"] for key, own in TIME.items()}}


def rate(path):
    raw = mne.io.read_raw_edf(path, verbose="error")
    rate_hz = int(raw.info["sfreq"])
    ecg = nk.ecg_invert(raw.get_data("ECG ECG")[0], rate_hz)[0]
    peaks = nk.ecg_peaks(nk.ecg_clean(ecg, rate_hz), rate_hz, correct_artifacts=True)[1]["ECG_R_Peaks"]
    return round(60 * rate_hz / np.diff(peaks).mean(), 2)


with tempfile.TemporaryDirectory() as folder:
    zipfile.ZipFile(Path(sys.argv[1], "eegmat.zip")).extractall(folder)
    rates = {path.stem: rate(path) for path in sorted(Path(folder).rglob("*.edf"))}

write("heart", ["neurokit2", "mne"], {"variability": [case("five minutes", 850, 353), case("a fast heart", 520, 250)], "eegmatBpm": rates})
