"""Writes recordings as MNE, eeglabio, SciPy and openpyxl save them, and prints what MNE or NumPy holds of each."""
import gzip
import json
import os
import sys

import eeglabio.raw
import mne
import numpy as np
import openpyxl
from scipy.io import loadmat, savemat

mne.set_log_level("ERROR")
os.chdir(sys.argv[1])
NAMES, RATE_HZ = ["Fp1", "Fp2", "C3", "C4"], 128
uv = np.random.default_rng(1).normal(0, 15, (4, 384)) + [[40], [-20], [5], [-60]]
expected = {}


def note(name, values, annotations=(), names=NAMES, **options):
    expected[name] = dict(names=names, values=np.asarray(values).tolist(), annotations=list(annotations), options=options)


def note_as_read(name, reader):
    raw = reader(name)
    marks = [[a["onset"] - raw.first_time, a["duration"], a["description"]] for a in raw.annotations]
    if "stim" in raw:
        marks += [[(at - raw.first_samp) / RATE_HZ, None, str(code)] for at, _, code in mne.find_events(raw)]
    note(name, raw.get_data("eeg") * 1e6, sorted(marks, key=lambda mark: mark[0]), raw.copy().pick("eeg").ch_names)


def raw_of(first_sample=0):
    trigger = np.zeros((1, 384))
    trigger[0, 200:210] = 5
    info = mne.create_info([*NAMES, "ECG", "STI 014"], RATE_HZ, ["eeg"] * 4 + ["ecg", "stim"])
    raw = mne.io.RawArray(np.vstack([uv / 1e6, uv[:1] / 1e4, trigger]), info, first_samp=first_sample)
    return raw.set_annotations(mne.Annotations([0.5, 2], [0.25, 0], ["rest: eyes shut", "tâche"]))


for kind in ["single", "double"]:
    raw_of().save(f"{kind}_raw.fif", fmt=kind)
scaled = raw_of()
for channel in scaled.info["chs"][:5]:
    channel["cal"] = 1e-7
scaled.save("short_raw.fif", fmt="short")
raw_of(1000).set_meas_date(1.7e9).crop(0.25).save("cropped_raw.fif.gz")
raw_of().rename_channels({"C4": "a name of over 15 letters"}).save("long_raw.fif")
for name in ["single_raw.fif", "double_raw.fif", "short_raw.fif", "cropped_raw.fif.gz", "long_raw.fif"]:
    note_as_read(name, mne.io.read_raw_fif)

EVENTS = [["rest", "task"], np.array([0.5, 2.0]), np.array([0.25, 0.0])]
eeglabio.raw.export_set("flat.set", uv / 1e6, RATE_HZ, NAMES, annotations=EVENTS)
eeglabio.raw.export_set("hdf5.set", uv / 1e6, RATE_HZ, NAMES, annotations=EVENTS, fmt="v7.3")
fields = {key: value for key, value in loadmat("flat.set").items() if not key.startswith("__")}
savemat("struct.set", {"EEG": fields}, do_compression=True)
savemat("apart.set", {"EEG": {**fields, "data": "apart.fdt"}})
uv.T.astype("<f4").tofile("apart.fdt")
for name in ["flat.set", "hdf5.set", "struct.set", "apart.set"]:
    note_as_read(name, mne.io.read_raw_eeglab)

savemat("rows.mat", {"data": uv, "fs": RATE_HZ, "labels": np.array(NAMES, dtype=object)})
savemat("columns.mat", {"rec": {"eeg": uv.T / 1e3, "srate": RATE_HZ, "channels": NAMES}}, do_compression=True)
savemat("bare.mat", {"x": uv.astype("int16")})
note("rows.mat", uv, unit="uV")
note("columns.mat", uv, unit="mV")
note("bare.mat", uv.astype("int16"), names=["Ch1", "Ch2", "Ch3", "Ch4"], unit="uV", sampleRateHz=RATE_HZ)

book = openpyxl.Workbook()
book.active.append(["Recorded in room 2"])
sheet = book.create_sheet("Samples")
sheet.append(["Time (s)", *(f"{name} (µV)" for name in NAMES)])
for at, row in enumerate(uv.T):
    sheet.append([at / RATE_HZ, *row])
book.save("samples.xlsx")
note("samples.xlsx", uv)

raw_of().pick("eeg").export("packed.edf")
note_as_read("packed.edf", mne.io.read_raw_edf)
with open("packed.edf", "rb") as plain, gzip.open("packed.edf.gz", "wb") as packed:
    packed.write(plain.read())
expected["packed.edf.gz"] = expected.pop("packed.edf")

np.savetxt("text.dat", uv.T, fmt="%.4f", header=" ".join(NAMES), comments="")
with open("text.vhdr", "w", encoding="utf8") as header:
    header.write(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nCodepage=UTF-8\nDataFile=text.dat\n"
        "MarkerFile=text.vmrk\nDataFormat=ASCII\nDataOrientation=MULTIPLEXED\nNumberOfChannels=4\nSamplingInterval=7812.5\n"
        "[ASCII Infos]\nDecimalSymbol=.\nSkipLines=1\nSkipColumns=0\n[Channel Infos]\n"
        + "".join(f"Ch{at + 1}={name},,1,µV\n" for at, name in enumerate(NAMES))
    )
with open("text.vmrk", "w") as markers:
    markers.write("Brain Vision Data Exchange Marker File, Version 1.0\n[Common Infos]\n[Marker Infos]\n")
note_as_read("text.vhdr", mne.io.read_raw_brainvision)

print(json.dumps(expected))
