"""What mne-bids, h5py, pymatreader and openpyxl make of Stillwave's exports. Also writes a data set with mne-bids."""

import json
import sys
from datetime import datetime, timezone
from pathlib import Path

import h5py
import mne
import mne_bids
import numpy as np
import openpyxl
from pymatreader import read_mat

mne.set_log_level("ERROR")
job = json.loads(sys.argv[1])
scratch = Path(job["scratch"])


def load_bids(path):
    raw = mne_bids.read_raw_bids(path)
    (raw.get_data() * 1e6).tofile(scratch / f"{path.subject}-{path.session}.f64")
    date = raw.info["meas_date"]
    return {
        "name": f"{path.subject}-{path.session}",
        "extension": path.extension,
        "channels": raw.ch_names,
        "types": sorted(set(raw.get_channel_types())),
        "rate": raw.info["sfreq"],
        "date": date and date.isoformat(),
        "events": [
            [round(a["onset"] * raw.info["sfreq"]), round(a["duration"] * raw.info["sfreq"]), a["description"]]
            for a in raw.annotations
        ],
    }


def write_bids(task):
    """Cropped, so that its first sample is not at index 0. Cz is an eye channel by its type alone."""
    info = mne.create_info(["Fp1", "Cz", "left"], 100, ["eeg", "eog", "eeg"])
    raw = mne.io.RawArray(np.arange(1000) * np.array([[1e-7], [2e-7], [-1e-7]]), info)
    raw.set_meas_date(datetime(2020, 5, 6, 7, 8, 9, tzinfo=timezone.utc))
    raw.set_annotations(mne.Annotations([3.5, 6], [1, 0], ["tone", "été"]))
    raw.info["subject_info"] = {"first_name": "Givenname", "last_name": "Familyname"}
    path = mne_bids.BIDSPath(subject="01", task=task, datatype="eeg", root=scratch / "theirs")
    mne_bids.write_raw_bids(raw.crop(2), path, format="EDF", allow_preload=True)


def describe_mat(path):
    with h5py.File(path) as file:
        return {
            "header": [path.read_bytes()[:19].decode(), path.read_bytes()[116:128].hex(), file.userblock_size],
            # Versions, sizes and base address. Bytes 20 to 23 are flags that version 0 does not use.
            "superblock": [path.read_bytes()[512:532].hex(), path.read_bytes()[536:544].hex()],
            "variables": {
                name: [v.shape, str(v.dtype), {k: repr(a) for k, a in v.attrs.items()}, hash(v[()].tobytes())]
                for name, v in file.items()
            },
        }


def describe_dasps(root):
    sheet = openpyxl.load_workbook(root / "participant_rating_public.xlsx").active
    return {
        "mats": {path.relative_to(root).as_posix(): describe_mat(path) for path in root.glob("*/*.mat")},
        "title": sheet.title,
        "rows": list(sheet.values),
    }


write_bids("rest")
write_bids("maths")
paths = mne_bids.find_matching_paths(job["bids"], suffixes="eeg", extensions=[".edf", ".bdf"])
simulated = read_mat(job["simulated"])
result = {
    "bids": [load_bids(path) for path in paths],
    "dasps": [describe_dasps(Path(root)) for root in job["dasps"]],
    "simulated": {name: np.shape(value) if name == "data" else np.asarray(value).tolist() for name, value in simulated.items()},
}
(scratch / "result.json").write_text(json.dumps(result))
