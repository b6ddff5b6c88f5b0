"""Writes test/reference/learning/networks.json with scikit-learn's MLPClassifier."""

import json
import warnings
from pathlib import Path

import numpy as np
import sklearn
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import log_loss
from sklearn.neural_network import MLPClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.utils.class_weight import compute_sample_weight

REFERENCE = Path(__file__).resolve().parents[3] / "test" / "reference"
SOURCE = json.loads((REFERENCE / "learning.json").read_text(encoding="utf-8"))
ROWS = np.array(SOURCE["rows"])
LABELS = {case["classCount"]: np.array(case["labels"]) for case in SOURCE["classifiers"]}
HELD_OUT = np.arange(len(ROWS)) % 6 >= 4
SCALED = StandardScaler().fit(ROWS[~HELD_OUT]).transform(ROWS)
NAMES = {
    "hidden": "hidden_layer_sizes",
    "optimiser": "solver",
    "learningRate": "learning_rate_init",
    "l2": "alpha",
    "batchSize": "batch_size",
    "epochs": "max_iter",
}


class Draws(np.random.RandomState):
    """A sequence that the tests repeat, so that both sides start from the same weights."""

    state = 1

    def uniform(self, low, high, size):
        values = np.empty(size)
        for i in range(values.size):
            self.state = self.state * 16807 % 2147483647
            values.flat[i] = self.state / 2147483647
        return low + (high - low) * values


def fit(settings, class_count, random):
    options = {NAMES.get(key, key): "logistic" if value == "sigmoid" else value for key, value in settings.items()}
    labels = LABELS[class_count][~HELD_OUT]
    weights = compute_sample_weight(options.pop("classWeight", None), labels)
    return MLPClassifier(**options, random_state=random).fit(SCALED[~HELD_OUT], labels, sample_weight=weights)


def exact(settings):
    """With all rows in one batch, their order does not matter."""
    settings = {**settings, "batchSize": 240}
    model = fit(settings, 4, Draws())
    scores = model.predict_proba(SCALED[HELD_OUT][:8]).ravel().round(10).tolist()
    return {"settings": settings, "epochsRun": model.n_iter_, "scores": scores}


def spread(settings, class_count):
    truth = LABELS[class_count][HELD_OUT]
    scores = [fit(settings, class_count, seed).predict_proba(SCALED[HELD_OUT]) for seed in range(20)]
    accuracies = [np.mean(each.argmax(axis=1) == truth) for each in scores]
    losses = [log_loss(truth, each) for each in scores]
    return {
        "settings": settings,
        "classCount": class_count,
        "accuracy": [min(accuracies), max(accuracies)],
        "logLoss": [min(losses), max(losses)],
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore", ConvergenceWarning)
    sigmoid = {"hidden": [4], "activation": "sigmoid", "optimiser": "sgd", "learningRate": 0.3, "momentum": 0.2}
    values = {
        "madeWith": {"numpy": np.__version__, "scikit-learn": sklearn.__version__},
        "exact": [
            exact({"epochs": 20}),
            exact({"hidden": [9, 7, 6, 5], "learningRate": 0.01, "epochs": 50, "classWeight": "balanced"}),
            exact({**sigmoid, "l2": 3, "epochs": 2000}),
        ],
        "spread": [
            spread({"hidden": [10], "batchSize": 50, "epochs": 100}, 4),
            spread({"hidden": [10], "batchSize": 50, "epochs": 100}, 2),
            spread({"hidden": [8, 8, 8, 8], "batchSize": 50, "learningRate": 0.01, "epochs": 30}, 2),
            spread({**sigmoid, "batchSize": 50, "epochs": 100}, 4),
        ],
    }
    text = json.dumps(values, separators=(",", ":")) + "\n"
    (REFERENCE / "learning" / "networks.json").write_text(text, encoding="utf-8")
