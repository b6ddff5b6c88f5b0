"""Computes families of cases with the reference tools. compare.js sends the request on standard input."""

import contextlib
import importlib
import json
import sys
from importlib.metadata import version
from types import SimpleNamespace

import numpy as np

request = json.load(sys.stdin)
results = {}
# Some of the tools print as they work.
with contextlib.redirect_stdout(sys.stderr):
    for family, runs in request["runs"].items():
        module = importlib.import_module(f"cases.{family.replace('-', '_')}")
        values = []
        for name, index in runs:
            signal = request["signals"][index]
            given = SimpleNamespace(
                data=np.array(signal["samples"], dtype=float), rate=float(signal["sampleRateHz"]), channels=signal["channels"]
            )
            flat = np.asarray(module.CASES[name](given), dtype=float).ravel()
            values.append([float(value) if np.isfinite(value) else None for value in flat])
        results[family] = {"madeWith": {package: version(package) for package in module.PACKAGES}, "values": values}
json.dump(results, sys.stdout)
