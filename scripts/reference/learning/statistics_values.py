"""Scores, grouped folds, t-SNE and Riemannian geometry, by scikit-learn and SciPy."""

import json
from pathlib import Path

import numpy as np
from scipy import linalg, signal
from sklearn import metrics
from sklearn.manifold import TSNE, trustworthiness
from sklearn.model_selection import StratifiedGroupKFold
from sklearn.preprocessing import scale

REFERENCE = Path(__file__).resolve().parents[3] / "test" / "reference"
EMBEDDED_COUNT = 150


def scores(random):
    labels = random.choice(3, 40, p=[0.5, 0.3, 0.2])
    truth = np.eye(3)[labels]
    # Five votes give many ties.
    votes = np.array([random.multinomial(5, 0.25 + 0.25 * row) for row in truth]) / 5
    named = votes.argmax(axis=1)
    precision, sensitivity, f1, _ = metrics.precision_recall_fscore_support(labels, named)
    return {
        "labels": labels,
        "scores": votes,
        "perClass": {
            "sensitivity": sensitivity,
            "specificity": [metrics.recall_score(labels != one, named != one) for one in range(3)],
            "precision": precision,
            "f1": f1,
            "auc": metrics.roc_auc_score(truth, votes, average=None),
        },
        "overall": {
            "balancedAccuracy": metrics.balanced_accuracy_score(labels, named),
            "auc": metrics.roc_auc_score(labels, votes, multi_class="ovr"),
            "mae": metrics.mean_absolute_error(truth, votes),
            "rmse": metrics.mean_squared_error(truth, votes) ** 0.5,
        },
        "roc": [
            np.transpose(metrics.roc_curve(labels == one, votes[:, one], drop_intermediate=False)[:2])
            for one in range(3)
        ],
    }


def folds(counts, fold_count):
    """`counts` is rows by person and class. The imbalance is the SD over folds of a class's share, averaged."""
    people, labels = (np.repeat(index.ravel(), counts.ravel()) for index in np.indices(counts.shape))
    held = [
        np.bincount(labels[rows], minlength=counts.shape[1])
        for _, rows in StratifiedGroupKFold(fold_count).split(labels, labels, people)
    ]
    return {"counts": counts, "foldCount": fold_count, "imbalance": (held / counts.sum(0)).std(0).mean()}


def embedding():
    rows = scale(json.loads((REFERENCE / "learning.json").read_text())["rows"][:EMBEDDED_COUNT])
    models = [TSNE(method="exact", init="random", random_state=seed).fit(rows) for seed in range(5)]
    return {
        "rowCount": EMBEDDED_COUNT,
        "divergences": [model.kl_divergence_ for model in models],
        "trustworthiness": [trustworthiness(rows, model.embedding_) for model in models],
    }


def geometry(random):
    matrices = [one @ one.T for one in random.integers(-9, 10, (5, 3, 5))]
    mean = np.mean(matrices, axis=0)
    for _ in range(200):
        root = linalg.sqrtm(mean)
        tangents = [linalg.logm(linalg.inv(root) @ one @ linalg.inv(root)) for one in matrices]
        mean = root @ linalg.expm(np.mean(tangents, axis=0) / 2) @ root
    return {"matrices": np.reshape(matrices, (5, 9)), "mean": mean.ravel(), "tangent": tangents[0].ravel()}


def covariance(random):
    samples = random.integers(-50, 50, (2, 64))
    hz, density = signal.csd(samples[:, None] * 1.0, samples[None] * 1.0, fs=128, nperseg=64)
    matrices = [density[..., band].real.sum(axis=-1) * hz[1] for band in [hz < 8, hz >= 8]]
    shrunk = [0.99 * one + 0.01 * np.trace(one) / 2 * np.eye(2) for one in matrices]
    return {"samples": samples, "values": np.ravel([one[np.triu_indices(2)] for one in shrunk])}


if __name__ == "__main__":
    random = np.random.default_rng(3)
    values = {
        "scores": scores(random),
        "folds": [
            folds(random.multinomial(12, [0.55, 0.1, 0.1, 0.25], 23), 5),
            folds(np.eye(2, dtype=int)[random.choice(2, 23, p=[0.7, 0.3])] * random.integers(5, 30, (23, 1)), 5),
            folds(random.integers(0, 12, (23, 2)), 10),
        ],
        "tsne": embedding(),
        "geometry": geometry(random),
        "covariance": covariance(random),
    }
    text = json.dumps(values, default=lambda value: value.tolist(), separators=(",", ":"))
    (REFERENCE / "learning" / "statistics.json").write_text(text + "\n")
