"""Tests and selections by SciPy and scikit-learn. Writes test/reference/learning/selection.json."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
from scipy import stats
from sklearn.feature_selection import RFE, SequentialFeatureSelector
from sklearn.linear_model import RidgeClassifier
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

REFERENCE = Path(__file__).resolve().parents[3] / "test" / "reference"
ROW_COUNT = 120
GROUPS = np.arange(ROW_COUNT) % 3


def formula(row_count, width, class_count):
    """Correlated columns in unequal units, every seventh with an effect. The tests hold the same formula."""
    i, j = np.arange(row_count)[:, None], np.arange(width)
    labels = np.arange(row_count) % 7 % class_count
    noise = np.sin((i + 1) * (j + 2) * 0.731 + i * i * 0.37 + j * j) + 0.5 * np.sin(i * i + j % 3)
    return (noise + 0.3 * (j % 7 == 0) * ((labels[:, None] + j) % class_count)) * (1 + j % 5) + j, labels


def test_of(values, labels):
    samples = [values[labels == label] for label in np.unique(labels)]
    return {
        "pValue": (stats.ttest_ind if len(samples) == 2 else stats.f_oneway)(*samples).pvalue,
        "boxes": [np.percentile(sample, [5, 25, 50, 75, 95]).round(8).tolist() for sample in samples],
    }


def ridge(row_count, width, class_count, alpha):
    rows, labels = formula(row_count, width, class_count)
    rfe = RFE(RidgeClassifier(alpha), n_features_to_select=1).fit(StandardScaler().fit_transform(rows), labels)
    order = np.argsort(-rfe.ranking_).tolist()
    return {"rowCount": row_count, "width": width, "classCount": class_count, "alpha": alpha, "order": order}


def knn(neighbours=5):
    return make_pipeline(StandardScaler(), KNeighborsClassifier(neighbours))


def score(rows, labels, neighbours=5):
    predicted = cross_val_predict(knn(neighbours), rows, labels, groups=GROUPS, cv=LeaveOneGroupOut())
    return balanced_accuracy_score(labels, predicted)


def eliminated(rows, labels, size):
    f = stats.f_oneway(*[rows[labels == label] for label in np.unique(labels)]).statistic
    return np.sort(np.argsort(-f)[:size])


def recursive(rows, labels):
    scores = []
    for size in range(1, rows.shape[1] + 1):
        predicted = np.empty_like(labels)
        for train, test in LeaveOneGroupOut().split(rows, labels, GROUPS):
            kept = eliminated(rows[train], labels[train], size)
            predicted[test] = knn().fit(rows[train][:, kept], labels[train]).predict(rows[test][:, kept])
        scores.append(balanced_accuracy_score(labels, predicted))
    return eliminated(rows, labels, 1 + np.argmax(scores)).tolist()


def wrappers(all_rows, all_labels, class_count):
    rows, labels = all_rows[:ROW_COUNT], all_labels[:ROW_COUNT]
    wide, wide_labels = formula(ROW_COUNT, 16, class_count)
    # A single split of all rows, so that the selector sees the pooled score and not a mean over folds.
    whole = [(np.arange(ROW_COUNT), np.arange(ROW_COUNT))]
    forward = SequentialFeatureSelector(knn(), tol=1e-9, cv=whole, scoring=lambda _, x, y: score(x, y))
    subsets = [subset for size in range(1, 6) for subset in combinations(range(5), size)]
    return {
        "classCount": class_count,
        "channels": [test_of(all_rows[:, own].sum(axis=1), all_labels) for own in ([0, 2], [1], [3], [4])],
        "bands": {"".join("abcde"[at] for at in subset): score(rows[:, subset], labels) for subset in subsets},
        "grid": [score(rows, labels, neighbours) for neighbours in (1, 5, 15)],
        "forward": forward.fit(wide, wide_labels).get_support(indices=True).tolist(),
        "recursive": recursive(wide, wide_labels),
    }


def p_values(row_count, class_count):
    rows, labels = formula(row_count, 8, class_count)
    values = [test_of(column, labels)["pValue"] for column in rows.T]
    return {"rowCount": row_count, "classCount": class_count, "pValues": values}


if __name__ == "__main__":
    given = json.loads((REFERENCE / "learning.json").read_text())
    result = {
        "wrappers": [
            wrappers(np.array(given["rows"]), np.array(case["labels"]), case["classCount"])
            for case in given["classifiers"]
        ],
        "tests": [p_values(*shape) for shape in [(3, 2), (6, 4), (40, 3), (4140, 2), (4140, 4)]],
        "ridge": [ridge(*case) for case in [(40, 200, 2, 1), (40, 200, 4, 1), (90, 30, 3, 10), (30, 90, 2, 0.001)]],
    }
    (REFERENCE / "learning").mkdir(exist_ok=True)
    (REFERENCE / "learning" / "selection.json").write_text(json.dumps(result, separators=(",", ":")) + "\n")
