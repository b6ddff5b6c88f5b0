"""Decision trees and random forests by scikit-learn, each participant left out in turn."""

import json
from pathlib import Path

import numpy as np
import sklearn
from sklearn.ensemble import RandomForestClassifier
from sklearn.tree import DecisionTreeClassifier

REFERENCE = Path(__file__).resolve().parents[3] / "test" / "reference"
SOURCE = json.loads((REFERENCE / "learning.json").read_text())
ROWS = np.array(SOURCE["rows"])
GROUPS = np.arange(len(ROWS)) % SOURCE["participantCount"]
LABELS = {case["classCount"]: np.array(case["labels"]) for case in SOURCE["classifiers"]}
NAMES = {
    "criterion": "criterion",
    "maxDepth": "max_depth",
    "minLeaf": "min_samples_leaf",
    "classWeight": "class_weight",
    "trees": "n_estimators",
    "maxFeatures": "max_features",
}
SEEDS = range(20)

LIMITED = [
    {"maxDepth": 2},
    {"minLeaf": 15},
    {"maxSplits": 6},
    {"criterion": "entropy", "minLeaf": 15},
    {"criterion": "entropy", "maxSplits": 6, "classWeight": "balanced"},
    {"maxDepth": 4, "minLeaf": 12, "classWeight": "balanced"},
]
RANDOM = [
    (2, {"id": "tree"}),
    (4, {"id": "tree", "criterion": "entropy"}),
    (2, {"id": "forest", "trees": 20}),
    (4, {"id": "forest", "trees": 20, "classWeight": "balanced", "minLeaf": 5}),
    (4, {"id": "forest", "trees": 20, "criterion": "entropy", "maxDepth": 3, "maxFeatures": 1}),
]


def left_out(settings, labels, seed):
    """The scores of every row, and the mean importances over the folds."""
    options = {NAMES[name]: value for name, value in settings.items() if name in NAMES}
    if "maxSplits" in settings:
        options["max_leaf_nodes"] = settings["maxSplits"] + 1
    kind = DecisionTreeClassifier if settings["id"] == "tree" else RandomForestClassifier
    scores, importances = np.zeros((len(ROWS), labels.max() + 1)), []
    for group in np.unique(GROUPS):
        held = GROUPS == group
        model = kind(random_state=seed * 100 + group, **options).fit(ROWS[~held], labels[~held])
        scores[held] = model.predict_proba(ROWS[held])
        importances.append(model.feature_importances_)
    return scores, np.mean(importances, axis=0)


def limited_case(class_count, settings):
    runs = [left_out(settings, LABELS[class_count], seed) for seed in SEEDS]
    predicted = np.array([scores.argmax(axis=1) for scores, _ in runs])
    scores, importances = runs[0]
    tied = any(not np.allclose(other, scores) or not np.allclose(shares, importances) for other, shares in runs)
    return {
        "classCount": class_count,
        "settings": settings,
        # A dash where the seed, and so a tie between splits, decides.
        "predicted": "".join(str(row[0]) if len(set(row)) == 1 else "-" for row in predicted.T),
        "exact": None if tied else [round(x, 10) for x in [(scores**2).sum(axis=1).mean(), *importances]],
    }


def random_case(class_count, settings):
    labels, figures = LABELS[class_count], []
    for seed in SEEDS:
        scores, importances = left_out(settings, labels, seed)
        accuracy = (scores.argmax(axis=1) == labels).mean()
        true_share = scores[np.arange(len(labels)), labels].mean()
        figures.append([accuracy, true_share, scores[:, 0].mean(), *importances])
    return {
        "classCount": class_count,
        "settings": settings,
        "lowest": np.min(figures, axis=0).round(5).tolist(),
        "highest": np.max(figures, axis=0).round(5).tolist(),
    }


if __name__ == "__main__":
    values = {
        "madeWith": {"numpy": np.__version__, "scikit-learn": sklearn.__version__},
        "limited": [limited_case(count, {"id": "tree", **settings}) for count in LABELS for settings in LIMITED],
        "random": [random_case(*case) for case in RANDOM],
    }
    (REFERENCE / "learning").mkdir(exist_ok=True)
    (REFERENCE / "learning" / "trees.json").write_text(json.dumps(values, separators=(",", ":")) + "\n")
