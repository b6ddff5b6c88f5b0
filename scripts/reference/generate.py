"""Writes test/reference/*.json: what independent tools compute from the inputs that the tests use.

    python3 -m venv .venv
    .venv/bin/pip install -r test/requirements.txt
    .venv/bin/python scripts/reference/generate.py

edf.json needs the real sample files (STILLWAVE_DATA), and is left as it is without them.
"""

import json
import os
import sys
from importlib.metadata import version
from pathlib import Path

from edf_values import edf_values
from learning_values import learning_values
from signal_values import signal_values

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / os.environ.get("STILLWAVE_DATA", "../shared/data") / "samples"


def plain(value):
    """JSON types, with ten significant digits so that the last bits of a platform's maths do not show."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    return float(f"{value:.10g}") if isinstance(value, float) else value


def write(name, packages, values):
    entries = {"madeWith": {package: version(package) for package in packages}, **plain(values)}
    lines = [
        f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'), ensure_ascii=False, allow_nan=False)}"
        for key, value in entries.items()
    ]
    path = ROOT / "test" / "reference" / f"{name}.json"
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    write("signal", ["numpy", "scipy", "PyWavelets"], signal_values())
    write("learning", ["numpy", "scikit-learn"], learning_values())
    if SAMPLES.is_dir():
        write("edf", ["mne", "pyEDFlib"], edf_values(SAMPLES))
    else:
        print(f"{SAMPLES} is missing, so edf.json was left as it is.", file=sys.stderr)
