"""Figures that pyEDFlib reads from the real EDF and BDF samples, or MNE where pyEDFlib refuses the file."""

import mne
import numpy as np
import pyedflib

MAX_CHANNELS = 8
MAX_ANNOTATIONS = 6


def channel(index, values, unit, rate_hz):
    return {
        "index": index,
        "unit": unit,
        "rateHz": rate_hz,
        "samples": len(values),
        "figures": [np.mean(values), np.min(values), np.max(values), *values[:3], values[-1]],
    }


def spread(labels):
    """Indices from first to last. Status is left out: Stillwave gives its trigger codes, not scaled values."""
    indices = [index for index, label in enumerate(labels) if label != "Status"]
    picks = np.linspace(0, len(indices) - 1, min(MAX_CHANNELS, len(indices)))
    return [indices[round(pick)] for pick in picks]


def summary(reader, labels, read_channel, annotations):
    ordered = sorted(annotations, key=lambda annotation: annotation[0])
    return {
        "reader": reader,
        "channelCount": len(labels),
        "channels": [read_channel(index) for index in spread(labels)],
        "annotationCount": len(ordered),
        "annotations": [
            {"onsetSec": onset, "durationSec": max(duration, 0), "text": str(text)}
            for onset, duration, text in ordered[:MAX_ANNOTATIONS]
        ],
    }


def by_pyedflib(path):
    with pyedflib.EdfReader(str(path)) as file:

        def read_channel(index):
            unit = file.getPhysicalDimension(index)
            return channel(index, file.readSignal(index), unit, file.getSampleFrequency(index))

        return summary("pyEDFlib", file.getSignalLabels(), read_channel, zip(*file.readAnnotations()))


def by_mne(path):
    raw = mne.io.read_raw(path, preload=True, stim_channel=None, verbose="error")
    # MNE turns the units that it knows into volts. This undoes that.
    to_volts = raw._raw_extras[0]["units"]

    def read_channel(index):
        unit = {1e-6: "uV", 1e-3: "mV"}.get(to_volts[index], "")
        return channel(index, raw.get_data(index)[0] / to_volts[index], unit, raw.info["sfreq"])

    found = raw.annotations
    return summary("MNE", raw.ch_names, read_channel, zip(found.onset, found.duration, found.description))


def edf_values(samples_folder):
    values = {}
    for path in sorted(samples_folder.glob("[eb]df/*.[eb]df")):
        name = path.relative_to(samples_folder).as_posix()
        try:
            values[name] = by_pyedflib(path)
        except OSError:
            values[name] = by_mne(path)
    return values
