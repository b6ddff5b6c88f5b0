"""Outlets and inlets of pylsl, driven by lines of JSON. It ends when its standard input does."""

import base64
import json
import os
import sys
import threading
import time

if not os.path.isfile(os.environ.get("LSLAPICFG", "")):
    sys.exit("LSLAPICFG must name the file that keeps LSL on loopback.")

import numpy
import pylsl
from pylsl.util import LostError
from pylsl.util import TimeoutError as LslTimeoutError

outlets = {}
printing = threading.Lock()


def say(**message):
    with printing:
        print(json.dumps(message), flush=True)


def open_outlet(key, name, kind, count, rate, form, source, channels):
    info = pylsl.StreamInfo(name, kind, count, rate, form, source)
    if channels:
        parent = info.desc().append_child("channels")
        for channel in channels:
            element = parent.append_child("channel")
            for field, value in channel.items():
                element.append_child_value(field, value)
    outlets[key] = pylsl.StreamOutlet(info)


def close_outlet(key):
    del outlets[key]


def push(key, rows, stamps):
    for row, stamp in zip(rows, stamps):
        outlets[key].push_sample(row, stamp)


def push_packed(key, floats, stamps):
    rows = numpy.frombuffer(base64.b64decode(floats), numpy.float32).reshape(len(stamps), -1)
    outlets[key].push_chunk(rows, stamps)


def has_inlet(key):
    return outlets[key].have_consumers()


def collect(name):
    def follow(info):
        inlet = pylsl.StreamInlet(info, recover=False)
        inlet.open_stream(5)
        say(event="connected", type=info.type(), rateHz=info.nominal_srate())
        while True:
            sample, stamp = inlet.pull_sample(1)
            if sample:
                say(event="marker", text=sample[0], stampSec=stamp)

    def run():
        while True:
            try:
                for info in pylsl.resolve_byprop("name", name, 1, 1):
                    follow(info)
            except (LostError, LslTimeoutError):
                say(event="lost")
                time.sleep(0.1)

    threading.Thread(target=run, daemon=True).start()


COMMANDS = {f.__name__: f for f in (open_outlet, close_outlet, push, push_packed, has_inlet, collect)}
COMMANDS["clock"] = pylsl.local_clock

for line in sys.stdin.buffer:
    request = json.loads(line)
    result = COMMANDS[request["command"]](*request["args"])
    if "id" in request:
        say(id=request["id"], result=result)

# The collecting thread may be inside liblsl, where an orderly exit would pull the library from under it.
os._exit(0)
