"""Usable seconds, band power and asymmetry of one recording at 128 Hz, by MNE and SciPy."""
import json
import sys

import numpy as np
from mne.filter import filter_data
from scipy.signal import welch
from scipy.stats import kurtosis

given = json.load(sys.stdin)
left, right = (given["channels"].index(name) for name in ("F3", "F4"))
results = []
for samples in given["parts"]:
    raw = np.array(samples)
    filtered = filter_data(raw - raw.mean(1, keepdims=True), 128, 1, 40, verbose=False)
    seconds = filtered.reshape(len(raw), -1, 128)
    centred = seconds - seconds.mean(2, keepdims=True)
    passes = (
        (abs(centred).max(2) <= 100)
        & (seconds.var(2) >= 0.25)
        & (seconds.var(2) <= 2500)
        & (kurtosis(seconds, 2, fisher=False) <= 8)
    ).all(0)
    hz, density = welch(seconds[:, passes], 128, "hann", 128)
    powers = [density.mean(1)[:, (hz >= low) & (hz < high)].sum(1) for low, high in ((4, 8), (8, 13), (13, 32))]
    results.append(
        {
            "usableSec": int(passes.sum()),
            "powersUv2": [band.mean() for band in powers],
            "asymmetry": np.log(powers[1][right]) - np.log(powers[1][left]),
        }
    )
print(json.dumps(results))
