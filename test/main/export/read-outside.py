"""Prints, as JSON, what pyedflib, MNE and openpyxl read from the files in a folder."""

import json
import sys
from pathlib import Path

import mne
import openpyxl
import pyedflib


def with_pyedflib(path):
    with pyedflib.EdfReader(str(path)) as file:
        signals = range(file.signals_in_file)
        return {
            "labels": file.getSignalLabels(),
            "rateHz": file.getSampleFrequency(0),
            "samples": [file.readSignal(index).tolist() for index in signals],
            "annotations": list(zip(*(column.tolist() for column in file.readAnnotations()))),
            "start": file.getStartdatetime().isoformat(),
            "code": file.getPatientCode(),
            "equipment": file.getEquipment(),
        }


def with_mne(path):
    raw = mne.io.read_raw(path, preload=True, verbose="error")
    kept = raw.get_data(reject_by_annotation="omit", verbose="error")
    return {
        "labels": raw.ch_names,
        "rateHz": raw.info["sfreq"],
        "samples": raw.get_data(units="uV").tolist(),
        "annotations": [[one["onset"], one["duration"], one["description"]] for one in raw.annotations],
        "start": raw.info["meas_date"].replace(tzinfo=None).isoformat(),
        "goodCount": kept.shape[1],
    }


def with_openpyxl(path):
    sheets = openpyxl.load_workbook(path)
    return {sheet.title: [[[cell.data_type, cell.value] for cell in row] for row in sheet.rows] for sheet in sheets}


def read(path):
    return with_openpyxl(path) if path.suffix == ".xlsx" else {"pyedflib": with_pyedflib(path), "mne": with_mne(path)}


json.dump({path.name: read(path) for path in Path(sys.argv[1]).iterdir()}, sys.stdout)
