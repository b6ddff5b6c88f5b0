import numpy as np
from scipy import signal, stats

PACKAGES = ["numpy", "scipy"]


def parts(values):
    return [values.real, values.imag]


CASES = {
    "fft": lambda s: parts(np.fft.fft(s.data[0])),
    "hilbert": lambda s: parts(signal.hilbert(s.data[0])),
    "welch": lambda s: signal.welch(s.data[0], s.rate, "hamming", 101, 50)[1],
    "moments": lambda s: [
        s.data[0].var(ddof=1),
        stats.skew(s.data[0]),
        stats.kurtosis(s.data[0], fisher=False),
        np.quantile(s.data[0], 0.3),
    ],
}
