"""Reads the binary sample files with outside readers. Usage: read-samples.py OUT_FOLDER FILE...

Prints one description for each file, and writes its channels' values, in microvolts where they are voltages, as float64.
"""

import json
import sys
from pathlib import Path

import mne
import numpy as np
import pyedflib
import pyxdf

mne.set_log_level("ERROR")
TRIGGER_LABELS = ("Status", "DIG DTRIG")


def markers_of(annotations):
    return [[a["onset"], a["duration"], a["description"]] for a in annotations]


def read_with_mne(raw):
    # MNE gives the units that it knows without their prefix, and leaves the others as they are.
    scaled = [
        raw._orig_units.get(channel["ch_name"]) in ("µV", "mV", "V") or channel["range"] == 1e-6
        for channel in raw.info["chs"]
    ]
    values = [row * (1e6 if is_scaled else 1) for row, is_scaled in zip(raw.get_data(), scaled)]
    date = raw.info["meas_date"]
    return values, {
        "ratesHz": [raw.info["sfreq"]] * len(values),
        "markers": markers_of(raw.annotations),
        "startedAt": date and date.isoformat(),
    }


def read_edf(path):
    raw = mne.io.read_raw(path, stim_channel=None)
    if not raw.ch_names:
        markers = markers_of(mne.read_annotations(path))
        return [], {"ratesHz": [], "markers": markers, "startedAt": raw.info["meas_date"].isoformat()}
    values, found = read_with_mne(raw)
    if len(set(raw._raw_extras[0]["n_samps"][raw._raw_extras[0]["sel"]])) > 1:
        # MNE resamples every signal to the fastest rate.
        with pyedflib.EdfReader(str(path)) as reader:
            signals = range(reader.signals_in_file)
            factors = [1e6 if reader.getPhysicalDimension(i) == "V" else 1 for i in signals]
            values = [reader.readSignal(i) * factors[i] for i in signals]
            found["ratesHz"] = [reader.getSampleFrequency(i) for i in signals]
    for label in set(TRIGGER_LABELS) & set(raw.ch_names):
        index = raw.ch_names.index(label)
        stim = mne.io.read_raw(path, stim_channel=label, include=[label], preload=True)
        if path.suffix == ".bdf":
            # MNE keeps a 17th bit, which is BioSemi's own flag for a new epoch.
            stim.apply_function(lambda codes: codes % 2**16, picks="all")
            values[index] = stim.get_data()[0]
        else:
            # MNE cuts off the fraction, and so reads a code that scaling left just under 4100 as 4099.
            stim.apply_function(lambda _: values[index].round(), picks="all")
        events = mne.find_events(stim, label, shortest_event=1)
        found["markers"] += [[sample / stim.info["sfreq"], 0, str(code)] for sample, _, code in events]
    return values, found


def read_xdf(path):
    streams, header = pyxdf.load_xdf(path)
    streams = [stream for stream in streams if len(stream["time_stamps"])]
    [signal] = [stream for stream in streams if stream["info"]["channel_format"] != ["string"]]
    return list(signal["time_series"].T), {
        "ratesHz": [float(signal["info"]["nominal_srate"][0])] * signal["time_series"].shape[1],
        "markers": [
            [time, 0, text]
            for stream in streams
            if stream is not signal
            for time, [text] in zip(stream["time_stamps"], stream["time_series"])
        ],
        "startedAt": header["info"].get("datetime", [None])[0],
        "timesSec": signal["time_stamps"].tolist(),
        "segments": signal["info"]["segments"],
    }


def read_brainvision(path):
    return read_with_mne(mne.io.read_raw_brainvision(path))


READERS = {".edf": read_edf, ".bdf": read_edf, ".xdf": read_xdf, ".vhdr": read_brainvision}
descriptions = {}
for path in map(Path, sys.argv[2:]):
    values, found = READERS[path.suffix](path)
    np.concatenate([[], *values]).astype("<f8").tofile(Path(sys.argv[1]) / path.name)
    found["markers"].sort(key=lambda marker: marker[0])
    descriptions[path.name] = {**found, "sampleCounts": [len(row) for row in values]}
print(json.dumps(descriptions))
