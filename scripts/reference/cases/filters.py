import mne
import numpy as np
from scipy import linalg, signal
from sklearn.cross_decomposition import CCA

PACKAGES = ["mne", "scipy", "scikit-learn"]


def fir(low, high):
    return lambda s: mne.filter.filter_data(s.data[0], s.rate, low, high, verbose="error")


def notch(mains):
    return lambda s: mne.filter.notch_filter(s.data[0], s.rate, np.arange(mains, s.rate / 2, mains), verbose="error")


def reference(to):
    def compute(s):
        raw = mne.io.RawArray(s.data, mne.create_info(s.channels, s.rate, "eeg"), verbose="error")
        return raw.set_eeg_reference(to, verbose="error").get_data()[0]

    return compute


def resample(rate):
    def compute(s):
        mean = s.data[0].mean()
        return signal.resample_poly(s.data[0] - mean, rate, int(s.rate), padtype="edge") + mean

    return compute


def now_and_before(s):
    return [(part - part.mean(axis=1, keepdims=True)).T for part in (s.data[:8, 1:], s.data[:8, :-1])]


def cca_variate(s):
    now, before = now_and_before(s)
    variate = CCA(1, max_iter=100_000, tol=1e-24).fit(now, before).transform(now)[:, 0]
    return np.abs(variate / variate.std())


CASES = {
    "fir 4-45": fir(4, 45),
    "fir 0.5-4": fir(0.5, 4),
    "fir 32-63": fir(32, 63),
    "fir below 30": fir(None, 30),
    "fir above 1": fir(1, None),
    "band-pass": fir(4, 45),
    "band-pass below 30": fir(None, 30),
    "notch 50": notch(50),
    "notch 60": notch(60),
    "reference average": reference("average"),
    "reference T7 T8": reference(["T7", "T8"]),
    "resample 100": resample(100),
    "resample 512": resample(512),
    "cca correlations": lambda s: np.sort(np.cos(linalg.subspace_angles(*now_and_before(s)))),
    "cca variate": cca_variate,
}
