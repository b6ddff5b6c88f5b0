import numpy as np
from PyEMD import EMD
from scipy import signal

PACKAGES = ["EMD-signal", "numpy", "scipy"]


def few(s):
    return s.data[:3] if s.data.shape[1] > 128 else s.data


def modes(x):
    sifter = EMD()
    sifter.emd(x)
    return sifter.get_imfs_and_residue()[0]


def instantaneous(x, rate):
    analytic = signal.hilbert(modes(x - x.mean()))
    return abs(analytic), np.diff(np.unwrap(np.angle(analytic))) * rate / (2 * np.pi)


def per_mode(x, rate, count=7):
    rows = [
        [np.mean(amplitude**2), amplitude.mean(), np.average(hz, weights=amplitude[:-1] ** 2)]
        for amplitude, hz in zip(*instantaneous(x, rate))
    ]
    return (rows + [[0, 0, np.nan]] * count)[:count]


def spectrum(x, rate):
    amplitude, hz = instantaneous(x, rate)
    marginal = np.histogram(hz, [1, 4, 8, 13, 32, 64], weights=amplitude[:, :-1] ** 2)[0] / hz.shape[1]
    energy = np.sum(amplitude**2, axis=0)
    return [*marginal, energy.mean(), energy.std()]


CASES = {
    "modes": lambda s: np.vstack([modes(x) for x in few(s)]),
    "emd": lambda s: [per_mode(x, s.rate) for x in few(s)],
    "hilbert-spectrum": lambda s: [spectrum(x, s.rate) for x in few(s)],
}
