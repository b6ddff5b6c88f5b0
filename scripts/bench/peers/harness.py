"""The peer's side of a benchmark: inputs from standard input, and the median time and the answer to standard output."""
import json
import statistics
import sys
import time

import numpy as np

clock = getattr(time, sys.argv[1])
output, sys.stdout = sys.stdout, sys.stderr
inputs = json.load(
    sys.stdin,
    object_hook=lambda one: np.fromfile(one["file"]).reshape(one["shape"]) if set(one) == {"file", "shape"} else one,
)


def report(work, runs=3, warm_up=None, summarise=lambda answer: answer):
    (warm_up or work)()
    times = []
    for _ in range(runs):
        start = clock()
        answer = work()
        times.append(clock() - start)
    result = {"seconds": statistics.median(times), "answer": summarise(answer)}
    json.dump(result, output, default=lambda array: array.tolist())
