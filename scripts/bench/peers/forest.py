import numpy as np
from harness import inputs, report
from sklearn.ensemble import RandomForestClassifier

rows, labels, people = inputs["rows"], np.array(inputs["labels"]), np.array(inputs["people"])


def shares(person, trees):
    model = RandomForestClassifier(trees, random_state=person)
    model.fit(rows[people != person], labels[people != person])
    return model.predict_proba(rows[people == person])[:, 1]


report(
    lambda: np.concatenate([shares(person, inputs["trees"]) for person in range(inputs["folds"])]),
    warm_up=lambda: shares(0, 5),
)
