from unittest.mock import patch

import numba
import numpy as np
from scipy import stats

# Importing the library compiles all of it for two precisions, which takes far longer than these cases.
# Only the loops that are too slow without it are compiled, from the library's own code.
with patch.object(numba.config, "DISABLE_JIT", True):
    from mne_features import bivariate as bi
    from mne_features import univariate as uni
    from mne_features.utils import power_spectrum
for name in ["_accumulate_std", "_accumulate_max", "_accumulate_min"]:
    setattr(uni, name, numba.njit(getattr(uni, name)))

PACKAGES = ["mne-features", "mne", "numpy", "scipy", "PyWavelets", "scikit-learn"]


def plain(compute, channel_count=5, **settings):
    return lambda s: compute(s.data[:channel_count], **settings)


def with_rate(compute, channel_count=5, **settings):
    return lambda s: compute(s.rate, s.data[:channel_count], **settings)


def side_by_side(*cases):
    return lambda s: np.column_stack([case(s) for case in cases])


def eigenvalues_falling(case, channel_count=5):
    """Stillwave has the largest first, and leaves out the smallest, which must be zero."""

    def reordered(s):
        correlations, eigenvalues = np.split(case(s), [-channel_count])
        assert eigenvalues[0] < 1e-12
        return np.r_[correlations, eigenvalues[:0:-1]]

    return reordered


def spectral_slope(s):
    """`compute_spect_slope` fails under NumPy 2.4, so this is SciPy's line through the library's spectrum."""
    densities, hz = power_spectrum(s.rate, s.data[:5], fmin=0.1, fmax=50)
    for density in np.log10(densities):
        fit = stats.linregress(np.log10(hz), density)
        yield fit.intercept, fit.slope, np.mean((density - fit.intercept - fit.slope * np.log10(hz)) ** 2), fit.rvalue**2


CASES = {
    "mean": plain(uni.compute_mean),
    "sd": plain(uni.compute_std),
    "quantile": plain(uni.compute_quantile),
    "kurtosis": plain(uni.compute_kurtosis),
    "skewness": plain(uni.compute_skewness),
    "zero-crossings": plain(uni.compute_zero_crossings),
    "line-length": plain(uni.compute_line_length),
    "rms": plain(uni.compute_rms),
    "peak-to-peak": plain(uni.compute_ptp_amp),
    "mne-hjorth": side_by_side(plain(uni.compute_hjorth_mobility), plain(uni.compute_hjorth_complexity)),
    "mne-hjorth-spectrum": side_by_side(
        with_rate(uni.compute_hjorth_mobility_spect), with_rate(uni.compute_hjorth_complexity_spect)
    ),
    "approximate-entropy": plain(uni.compute_app_entropy),
    "sample-entropy": plain(uni.compute_samp_entropy),
    "hurst": plain(uni.compute_hurst_exp, 2),
    "higuchi": plain(uni.compute_higuchi_fd),
    "higuchi to stride 6": plain(uni.compute_higuchi_fd, kmax=6),
    "katz": plain(uni.compute_katz_fd),
    "svd-entropy": plain(uni.compute_svd_entropy, 1),
    "svd-entropy with an offset": lambda s: uni.compute_svd_entropy(s.data[:1] + 4200),
    "svd-fisher-information": plain(uni.compute_svd_fisher_info, 1),
    "teager-kaiser": plain(uni.compute_teager_kaiser_energy, 2),
    "mne-band-power": lambda s: uni.compute_pow_freq_bands(
        s.rate, s.data[:5], [0.5, 4, 8, 13, 30, min(100, s.rate / 2)]
    ),
    "band-energy": with_rate(uni.compute_energy_freq_bands, 2, freq_bands=[0.5, 4, 8, 13, 30, 45]),
    "decorrelation-time": with_rate(uni.compute_decorr_time),
    "spectral-edge": with_rate(uni.compute_spect_edge_freq),
    "spectral-edge at 90% of 40 Hz": with_rate(
        uni.compute_spect_edge_freq, ref_freq=40, edge=[0.9], psd_params={"welch_n_fft": 100}
    ),
    "spectral-slope": lambda s: list(spectral_slope(s)),
    "wavelet-energy": plain(uni.compute_wavelet_coef_energy),
    "max-cross-correlation": with_rate(bi.compute_max_cross_corr, 2),
    "nonlinear-interdependence": plain(bi.compute_nonlin_interdep, 2),
    "phase-locking": plain(bi.compute_phase_lock_val),
    "time-correlation": eigenvalues_falling(plain(bi.compute_time_corr)),
    "spectral-correlation": eigenvalues_falling(with_rate(bi.compute_spect_corr)),
}
