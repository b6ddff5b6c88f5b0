"""Classifiers and metrics on synthetic rows, by scikit-learn."""

import warnings

import numpy as np
from sklearn import metrics
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

ROW_COUNT = 360
TRAINING_COUNT = 160
PARTICIPANT_COUNT = 6


def scaled(classifier):
    return make_pipeline(StandardScaler(), classifier)


def metrics_case(truth, predicted, class_count):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "y_pred contains classes not in y_true")
        return {
            "truth": truth,
            "predicted": predicted,
            "classCount": class_count,
            "confusion": metrics.confusion_matrix(truth, predicted, labels=range(class_count)),
            "accuracy": metrics.accuracy_score(truth, predicted),
            "balancedAccuracy": metrics.balanced_accuracy_score(truth, predicted),
            "kappa": metrics.cohen_kappa_score(truth, predicted),
        }


def metrics_cases(random):
    cases = []
    for shares in [[0.7, 0.3], [0.55, 0.1, 0.05, 0.3], [0.5, 0, 0.2, 0.3]]:
        truth = random.choice(len(shares), 60, p=shares)
        predicted = np.where(random.random(60) < 0.5, truth, random.integers(len(shares), size=60))
        cases.append(metrics_case(truth, predicted, len(shares)))
    return cases


def classifiers(rows, labels, class_count):
    training, held_out = (rows[:TRAINING_COUNT], labels[:TRAINING_COUNT]), rows[TRAINING_COUNT:]
    knn = scaled(KNeighborsClassifier(5))
    groups = np.arange(ROW_COUNT) % PARTICIPANT_COUNT
    left_out = cross_val_predict(knn, rows, labels, groups=groups, cv=LeaveOneGroupOut())
    knn.fit(*training)
    return {
        "classCount": class_count,
        "labels": labels,
        "knn": knn.predict(held_out),
        "knnTopShare": knn.predict_proba(held_out).max(axis=1),
        "svm": scaled(SVC(C=1, gamma="scale")).fit(*training).predict(held_out),
        "knnLeftOutConfusion": metrics.confusion_matrix(labels, left_out),
    }


def learning_values():
    random = np.random.default_rng(2)
    labels = random.choice(4, ROW_COUNT, p=[0.4, 0.15, 0.2, 0.25])
    # Overlapping classes give tied votes, and unequal units make the scaling matter.
    rows = random.normal(0, 0.9, (4, 5))[labels] + random.normal(size=(ROW_COUNT, 5))
    rows = np.round(rows * [1, 30, 0.2, 5, 1] + [0, 400, -3, 0, 9], 3)
    return {
        "rows": rows,
        "trainingCount": TRAINING_COUNT,
        "participantCount": PARTICIPANT_COUNT,
        "classifiers": [classifiers(rows, labels // 2, 2), classifiers(rows, labels, 4)],
        "metrics": metrics_cases(random),
    }
