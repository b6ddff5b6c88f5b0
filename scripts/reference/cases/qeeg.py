"""NEURAL needs MATLAB. SciPy supplies every filter, spectrum and statistic here, put together as NEURAL defines."""

import numpy as np
from scipy import signal, stats

PACKAGES = ["numpy", "scipy"]
OUTER = [0, 1, -2, -1]
MIRRORS = {"AF3": "AF4", "F7": "F8", "Fp1": "Fp2"}
BANDS = [(1, 4), (4, 8), (8, 13), (13, 32), (32, 64)]


def within(hz, low, high):
    return (hz >= low) & ((hz <= high) if high == 64 else (hz < high))


def filtered(x, rate, low, high):
    sections = [signal.butter(5, low, "high", fs=rate, output="sos")]
    if high < rate / 2:
        sections.append(signal.butter(5, high, "low", fs=rate, output="sos"))
    pad = min(len(x) - 1, int(np.ceil(3 * rate / low)))
    return signal.sosfiltfilt(np.vstack(sections), x, padtype="even", padlen=pad)


def envelope(x):
    return np.abs(signal.hilbert(x)) ** 2


def framing(s):
    length = min(int(2 * s.rate), s.data.shape[1] // 4 * 2)
    return dict(fs=s.rate, window="hamming", nperseg=length, noverlap=length // 2, nfft={128: 256, 250: 512}[s.rate])


def welch(x, s):
    hz, density = signal.welch(x, return_onesided=False, **framing(s))
    half = len(hz) // 2 + 1
    return np.abs(hz[:half]), density[..., :half]


def spectral(s):
    values = []
    for x in s.data[OUTER]:
        fine_hz, fine = signal.periodogram(x, s.rate, scaling="spectrum")
        fine_hz = fine_hz.round(9)
        hz, density = welch(x, s)
        frames = signal.spectrogram(x, return_onesided=False, **framing(s))[2][: len(hz)]
        for band in BANDS:
            power, inside = fine[within(fine_hz, *band)].sum(), within(hz, *band)
            steps = np.diff(frames[inside] / frames[inside].max())
            flatness = stats.gmean(density[inside]) / density[inside].mean()
            values += [power, power / fine[within(fine_hz, 1, 64)].sum(), flatness, np.median((steps**2).mean(0))]
        inside = within(hz, 0.5, 64)
        values.append(hz[inside][np.abs(density[inside].cumsum() / density[inside].sum() - 0.95).argmin()])
    return values


def per_band(measures):
    return lambda s: [measures(filtered(x, s.rate, *band), s.rate) for x in s.data[OUTER] for band in BANDS]


def amplitude(x, _):
    shape = [abs(stats.skew(x)), stats.kurtosis(x, fisher=False)]
    return [np.mean(x**2), stats.tstd(x), *shape, envelope(x).mean(), stats.tstd(envelope(x))]


def range_eeg(x, rate):
    length = min(int(2 * rate), len(x) // 4)
    ranges = np.ptp(np.lib.stride_tricks.sliding_window_view(x, length)[:: length // 2], axis=1)
    lower, median, upper = np.percentile(ranges, [5, 50, 95], method="hazen")
    spread = [upper - lower, stats.tstd(ranges), stats.variation(ranges, ddof=1)]
    return [ranges.mean(), median, lower, upper, *spread, (upper + lower - 2 * median) / (upper - lower)]


def symmetry(left, right, s, band):
    (hz, a), (_, b) = welch(np.atleast_2d(left), s), welch(np.atleast_2d(right), s)
    a, b = a.mean(0), b.mean(0)
    return np.abs((a - b) / (a + b))[within(hz, *band)].mean()


def connectivity(s):
    named = dict(zip(s.channels, s.data))
    pairs = [(named[left], named[right]) for left, right in MIRRORS.items() if left in named]
    values = []
    for left, right in pairs:
        hz, coherence = signal.coherence(left, right, **framing(s))
        for band in BANDS:
            a, b, inside = filtered(left, s.rate, *band), filtered(right, s.rate, *band), within(hz, *band)
            lag = signal.correlation_lags(len(a), len(b))[np.abs(signal.correlate(a, b)).argmax()]
            values += [symmetry(left, right, s, band), stats.pearsonr(envelope(a), envelope(b))[0], lag / s.rate]
            values += [coherence[inside].mean(), coherence[inside].max(), hz[inside][coherence[inside].argmax()]]
    return values + [symmetry(*zip(*pairs), s, band) for band in BANDS]


CASES = {
    "butterworth": lambda s: [
        signal.sosfiltfilt(signal.butter(order, 7, kind, fs=s.rate, output="sos"), s.data[0], padtype="even", padlen=20)
        for kind, order in [("low", 1), ("low", 4), ("high", 2), ("high", 5)]
    ],
    "spectral": spectral,
    "amplitude": per_band(amplitude),
    "range": per_band(range_eeg),
    "connectivity": connectivity,
}
