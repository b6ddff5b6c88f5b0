from functools import partial

import numpy as np
from harness import inputs, report
from mne_features import bivariate as bi
from mne_features import univariate as uni
from mne_features.utils import power_spectrum
from scipy import signal

RATE = inputs["sampleRateHz"]
MARKO_EDGES = [0.5, 4, 8, 13, 30, RATE / 2]


def band_means(data, ranges):
    """Welch's bins are 1 Hz apart, so each range is also one of bins."""
    _, density = signal.welch(data, RATE, "hamming", RATE)
    return np.column_stack([density[:, first:end].mean(axis=1) for first, end in ranges])


def asymmetry(data):
    left, right = band_means(data, [(8, 13)])[np.transpose(inputs["pairs"]), 0]
    return (left - right) / (left + right)


def spectral_slope(data):
    """`compute_spect_slope` fails under NumPy 2.4, so this is NumPy's line through the library's spectrum."""
    densities, hz = power_spectrum(RATE, data, fmin=0.1, fmax=50)
    levels = np.log10(densities)
    (slope, intercept), squares, *_ = np.polyfit(np.log10(hz), levels.T, 1, full=True)
    return np.column_stack([intercept, slope, squares / len(hz), 1 - squares / len(hz) / levels.var(axis=1)])


def side_by_side(*computes):
    return lambda data: np.column_stack([compute(data) for compute in computes])


def eigenvalues_falling(compute):
    """Stillwave has the largest first, and leaves out the smallest, which is zero."""

    def reordered(data):
        correlations, eigenvalues = np.split(compute(data), [-len(data)])
        return np.r_[correlations, eigenvalues[:0:-1]]

    return reordered


FEATURES = {
    "band-power": partial(band_means, ranges=[(1, 4), (4, 8), (8, 13), (13, 30), (30, 65)]),
    "asymmetry": asymmetry,
    "mean": uni.compute_mean,
    "sd": uni.compute_std,
    "quantile": uni.compute_quantile,
    "kurtosis": uni.compute_kurtosis,
    "skewness": uni.compute_skewness,
    "zero-crossings": uni.compute_zero_crossings,
    "line-length": uni.compute_line_length,
    "rms": uni.compute_rms,
    "peak-to-peak": uni.compute_ptp_amp,
    "mne-hjorth": side_by_side(uni.compute_hjorth_mobility, uni.compute_hjorth_complexity),
    "mne-hjorth-spectrum": side_by_side(
        partial(uni.compute_hjorth_mobility_spect, RATE), partial(uni.compute_hjorth_complexity_spect, RATE)
    ),
    "approximate-entropy": uni.compute_app_entropy,
    "sample-entropy": uni.compute_samp_entropy,
    "hurst": uni.compute_hurst_exp,
    "higuchi": uni.compute_higuchi_fd,
    "katz": uni.compute_katz_fd,
    "svd-entropy": uni.compute_svd_entropy,
    "svd-fisher-information": uni.compute_svd_fisher_info,
    "teager-kaiser": uni.compute_teager_kaiser_energy,
    "mne-band-power": partial(uni.compute_pow_freq_bands, RATE, freq_bands=MARKO_EDGES),
    "band-energy": partial(uni.compute_energy_freq_bands, RATE, freq_bands=inputs["edgesHz"]),
    "decorrelation-time": partial(uni.compute_decorr_time, RATE),
    "spectral-edge": partial(uni.compute_spect_edge_freq, RATE),
    "spectral-slope": spectral_slope,
    "wavelet-energy": uni.compute_wavelet_coef_energy,
    "max-cross-correlation": partial(bi.compute_max_cross_corr, RATE),
    "nonlinear-interdependence": bi.compute_nonlin_interdep,
    "phase-locking": bi.compute_phase_lock_val,
    "time-correlation": eigenvalues_falling(bi.compute_time_corr),
    "spectral-correlation": eigenvalues_falling(partial(bi.compute_spect_corr, RATE)),
}


def extract(phases):
    return {name: np.ravel([compute(data) for data in phases]) for name, compute in FEATURES.items()}


report(lambda: extract(inputs["phases"]), warm_up=lambda: extract(inputs["phases"][:1, :, :256]))
