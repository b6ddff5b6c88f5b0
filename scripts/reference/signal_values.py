"""Spectra, filters and wavelets of one synthetic signal, by SciPy and PyWavelets."""

import numpy as np
import pywt
from scipy import signal

RATE_HZ = 128
NOTCH_QUALITY = 8
FILTERED_SAMPLES = 160


def synthetic_uv():
    time_sec = np.arange(4 * RATE_HZ) / RATE_HZ
    noise_uv = np.random.default_rng(1).normal(0, 8, time_sec.size)
    waves_uv = 20 * np.sin(2 * np.pi * 10.3 * time_sec) + 5 * np.sin(2 * np.pi * 50 * time_sec)
    # Sixteenths are exact in float32 and in JSON, so both sides start from the same numbers.
    return np.round((40 + waves_uv + noise_uv) * 16) / 16


def welch(samples_uv, rate_hz, window_samples):
    size = 2 ** int(np.ceil(np.log2(window_samples)))
    frequencies_hz, density = signal.welch(samples_uv, rate_hz, "hann", window_samples, nfft=size)
    bin_hz = frequencies_hz[1]
    return {
        "rateHz": rate_hz,
        "windowSamples": window_samples,
        "binHz": bin_hz,
        "density": density,
        "alphaUv2": density[(frequencies_hz >= 8) & (frequencies_hz < 13)].sum() * bin_hz,
    }


def design(kind, frequency_hz, rate_hz):
    if kind != "notch":
        return signal.butter(2, frequency_hz, kind.lower(), fs=rate_hz)
    # iirnotch defines Q on the digital bandwidth; the cookbook's is that of the analogue prototype.
    warped = 2 * rate_hz * np.tan(np.pi * frequency_hz / rate_hz)
    return signal.bilinear([1, 0, warped**2], [1, warped / NOTCH_QUALITY, warped**2], rate_hz)


def biquad(kind, frequency_hz, rate_hz):
    b, a = design(kind, frequency_hz, rate_hz)
    return {"kind": kind, "frequencyHz": frequency_hz, "rateHz": rate_hz, "b": b, "a": a[1:]}


def cascade(samples_uv):
    designs = [design("highPass", 1, RATE_HZ), design("lowPass", 45, RATE_HZ), design("notch", 50, RATE_HZ)]
    sections = np.array([np.concatenate(one) for one in designs])
    causal_uv, _ = signal.sosfilt(sections, samples_uv, zi=signal.sosfilt_zi(sections) * samples_uv[0])
    return {"causalUv": causal_uv, "zeroPhaseUv": signal.sosfiltfilt(sections, samples_uv, padtype=None)}


def details(samples_uv, levels):
    """Finest first."""
    result = []
    for _ in range(levels):
        samples_uv, detail = pywt.dwt(samples_uv, "db5", "symmetric")
        result.append(detail)
    return result


def wavelet_rms(samples_uv, rate_hz, levels):
    found = details(samples_uv[:rate_hz], max(levels))
    rms_uv = [np.sqrt(np.mean(found[level - 1] ** 2)) for level in levels]
    return {"rateHz": rate_hz, "levels": levels, "rmsUv": rms_uv}


def signal_values():
    samples_uv = synthetic_uv()
    filters = [("highPass", 1, 128), ("highPass", 0.5, 500), ("lowPass", 45, 128), ("lowPass", 30, 256)]
    filters += [("notch", 50, 128), ("notch", 60, 250)]
    return {
        "samplesUv": samples_uv,
        "welch": [welch(samples_uv, *case) for case in [(128, 128), (250, 125), (100, 50)]],
        "biquads": [biquad(*case) for case in filters],
        "cascade": cascade(samples_uv[:FILTERED_SAMPLES]),
        "waveletDetails": [{"sampleCount": n, "details": details(samples_uv[:n], 3)} for n in [5, 37, 64]],
        "waveletRms": [
            wavelet_rms(samples_uv, *case)
            for case in [(128, [4, 3, 2, 1]), (250, [5, 4, 3, 2]), (512, [6, 5, 4, 3])]
        ],
    }
