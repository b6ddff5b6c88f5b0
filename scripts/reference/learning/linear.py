"""SVM, logistic regression and LDA by scikit-learn, each participant left out in turn."""

import json
import warnings
from pathlib import Path

import numpy as np
import sklearn
from sklearn.calibration import CalibratedClassifierCV
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import LeaveOneGroupOut
from sklearn.svm import SVC, NuSVC
from sklearn.utils.class_weight import compute_sample_weight

REFERENCE = Path(__file__).resolve().parents[3] / "test" / "reference"
BALANCED = {"classWeight": "balanced"}
LINEAR = {"id": "svm", "kernel": "linear"}
SETTINGS = [
    {"id": "svm"},
    {"id": "svm", "cost": 10, "gamma": 0.05, **BALANCED},
    {"id": "svm", "nu": 0.45},
    {"id": "svm", "nu": 0.7, **BALANCED},
    LINEAR,
    {**LINEAR, "cost": 0.1, **BALANCED},
    {**LINEAR, "nu": 0.45},
    {"id": "logistic"},
    {"id": "logistic", "cost": 0.05, **BALANCED},
    {"id": "lda"},
    {"id": "lda", **BALANCED},
    {"id": "lda", "shrinkage": 0.3, **BALANCED},
    {"id": "lda", "shrinkage": "auto"},
]


def fitted(settings, rows, labels):
    weight, cost = settings.get("classWeight"), settings.get("cost", 1)
    if settings["id"] == "logistic":
        return LogisticRegression(C=cost, class_weight=weight, tol=1e-10, max_iter=10000).fit(rows, labels)
    if settings["id"] == "lda":
        count, shrinkage = len(set(labels)), settings.get("shrinkage")
        priors = np.full(count, 1 / count) if weight else None
        return LinearDiscriminantAnalysis("lsqr" if shrinkage else "svd", shrinkage, priors).fit(rows, labels)
    shared = {"kernel": settings.get("kernel", "rbf"), "gamma": settings.get("gamma", "auto")}
    if "nu" in settings:
        # NuSVC's class_weight does not reach the solver; weights per row do.
        return NuSVC(nu=settings["nu"], **shared).fit(rows, labels, compute_sample_weight(weight, labels))
    return SVC(C=cost, class_weight=weight, **shared).fit(rows, labels)


def case(settings, rows, labels):
    groups = np.arange(len(rows)) % 6
    predicted = np.zeros(len(rows), int)
    for group in range(6):
        model = fitted(settings, rows[groups != group], labels[groups != group])
        predicted[groups == group] = model.predict(rows[groups == group])
    result = {"settings": settings, "predicted": "".join(map(str, predicted))}
    last = rows[groups == 5][:4]
    if settings["id"] != "svm":
        result["scores"] = model.predict_proba(last).ravel().round(6).tolist()
    elif labels.max() == 1:
        result["margins"] = model.decision_function(last).round(6).tolist()
    return result


def probabilities(rows, two, four):
    """Five participants train, so that the inner folds are the same; the sixth is scored."""
    groups = np.arange(len(rows)) % 6
    kept, held_out = groups != 5, rows[groups == 5][:20]
    folds = list(LeaveOneGroupOut().split(rows[kept], groups=groups[kept]))
    platt = CalibratedClassifierCV(SVC(gamma="auto"), cv=folds, ensemble=False).fit(rows[kept], two[kept])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        models = [SVC(gamma="auto", probability=True, random_state=s).fit(rows[kept], four[kept]) for s in range(30)]
        runs = np.array([model.predict_proba(held_out).ravel() for model in models])
    return {
        "platt": platt.predict_proba(held_out)[:, 1].round(6).tolist(),
        "coupledMean": runs.mean(axis=0).round(4).tolist(),
        "coupledSpread": round(float(np.abs(runs - runs.mean(axis=0)).max()), 4),
    }


def main():
    source = json.loads((REFERENCE / "learning.json").read_text())
    rows = np.array(source["rows"])
    rows = (rows - rows.mean(axis=0)) / rows.std(axis=0)
    two, four = (np.array(one["labels"]) for one in source["classifiers"])
    i, j = np.ogrid[:48, :70]
    wide = np.sin((i + 1) * (j + 2) * 0.7 + i * i) + 0.5 * rows[:48, np.arange(70) % 5]
    redundant = np.c_[rows, rows[:, 0] - rows[:, 1], np.zeros(len(rows))]
    tables = {
        "two": (rows, two, SETTINGS),
        "four": (rows, four, SETTINGS),
        "wide": (wide, two[:48], SETTINGS),
        "redundant": (redundant, four, SETTINGS[-4:]),
    }
    values = {
        "madeWith": {"scikit-learn": sklearn.__version__},
        "cases": [{"table": name, **case(one, x, y)} for name, (x, y, chosen) in tables.items() for one in chosen],
        **probabilities(rows, two, four),
    }
    (REFERENCE / "learning").mkdir(exist_ok=True)
    (REFERENCE / "learning" / "linear.json").write_text(json.dumps(values, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
