import warnings
from itertools import combinations

import numpy as np
import pywt
from mne.filter import filter_data
from scipy import linalg, signal, stats

PACKAGES = ["mne", "numpy", "PyWavelets", "scipy"]

# Lower edge, upper edge, and whether the upper edge belongs to the band.
BAGHDADI = [(1, 4, False), (4, 8, False), (8, 13, False), (13, 32, False), (32, 64, True)]
MUHAMMAD = [(2, 4, True), (5, 7, True), (8, 12, True), (13, 29, True), (30, 45, True)]
NG = [(5, 7, True), (8, 13, True), (14, 30, False)]
PAIRS = "AF3-AF4 F7-F8 F3-F4 FC5-FC6 Fp1-Fp2 T7-T8 P7-P8 O1-O2".split()
# The wavelet levels of theta, alpha, beta and gamma.
LEVELS = {128: [4, 3, 2, 1], 250: [5, 4, 3, 2]}


def in_bands(spectrum, bands, reduce):
    hz, density = spectrum
    masks = [(hz >= low) & (hz <= high if closed else hz < high) for low, high, closed in bands]
    return np.array([reduce(density[:, mask], axis=1) for mask in masks]).T


def welch(s, seconds=1):
    return signal.welch(s.data, s.rate, "hamming", min(s.data.shape[1], round(seconds * s.rate)))


def sides(s, powers):
    pairs = [pair.split("-") for pair in PAIRS]
    return [[powers[s.channels.index(name)] for name in pair] for pair in pairs if pair[0] in s.channels]


def details(s, wavelet):
    with warnings.catch_warnings():
        # Seven levels of a short epoch reach its edges.
        warnings.simplefilter("ignore")
        levels = pywt.wavedec(s.data, wavelet, "symmetric", level=7)
    return [levels[-level] for level in LEVELS[s.rate]]


def squares(levels, reduce):
    return np.array([reduce(level**2, axis=1) for level in levels]).T


def centred(s):
    return signal.detrend(s.data, type="constant")


def analytic(s, low, high):
    return signal.hilbert(filter_data(centred(s), s.rate, low, high if high < s.rate / 2 else None, verbose="error"))


def pli(s):
    phases = [np.angle(analytic(s, low, high))[:, 1:-1] for low, high, _ in BAGHDADI]
    pairs = combinations(range(len(s.data)), 2)
    return [[abs(np.sign(np.sin(phase[a] - phase[b])).mean()) for phase in phases] for a, b in pairs]


def autoregression(s, order=5):
    x = centred(s)
    past = np.vstack([x[:, order - lag : -lag] for lag in range(1, order + 1)])
    # Most phases of DASPS have dependent channels, and rounding must not count as signal.
    weights = linalg.lstsq(past.T, x[:, order:].T, cond=1e-5)[0]
    return weights.reshape(order, len(x), len(x)).transpose(0, 2, 1)


CASES = {
    # Windows of one second have bins of 1 Hz.
    "band-power": lambda s: in_bands(welch(s), BAGHDADI, np.sum),
    "band-power, mean": lambda s: in_bands(welch(s), MUHAMMAD, np.mean),
    "band-power, log of relative": lambda s: np.log(
        in_bands(welch(s, 2), BAGHDADI, np.sum) / in_bands(welch(s, 2), [(1, 64, True)], np.sum)
    ),
    "fft-power": lambda s: in_bands(signal.periodogram(s.data, s.rate), NG, np.mean),
    "asymmetry": lambda s: [
        [np.log(left / right), left / right, (left - right) / (left + right)]
        for left, right in sides(s, in_bands(welch(s), MUHAMMAD, np.mean))
    ],
    "asymmetry, wavelet alpha": lambda s: [
        np.log(left / right) for left, right in sides(s, squares(details(s, "db5"), np.mean)[:, 1])
    ],
    "wavelet-rms": lambda s: np.sqrt(squares(details(s, "db5"), np.mean)),
    "wavelet-rms, cumulative": lambda s: np.sqrt(squares([np.hstack(details(s, "db5")[i:]) for i in range(4)], np.mean)),
    "wavelet-power": lambda s: np.log(squares(details(s, "db5"), np.mean)),
    "wavelet-power, db4 sum": lambda s: squares(details(s, "db4")[:3], np.sum),
    "pli": pli,
    "delta-beta": lambda s: stats.pearsonr(abs(analytic(s, 1, 4)), abs(analytic(s, 14, 30)), axis=1).statistic,
    "autoregression": autoregression,
}
