import numpy as np
from harness import inputs, report
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

rows, labels, people = inputs["rows"], np.array(inputs["labels"]), np.array(inputs["people"])


def margins(person):
    model = make_pipeline(StandardScaler(), SVC(kernel="rbf", C=1))
    model.fit(rows[people != person], labels[people != person])
    return model.decision_function(rows[people == person])


report(lambda: np.concatenate([margins(person) for person in range(inputs["folds"])]), warm_up=lambda: margins(0))
