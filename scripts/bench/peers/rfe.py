import numpy as np
from harness import inputs, report
from sklearn.feature_selection import RFE
from sklearn.linear_model import RidgeClassifier
from sklearn.preprocessing import StandardScaler


def select(count):
    # An undefined value takes the mean.
    rows = np.nan_to_num(StandardScaler().fit_transform(inputs["rows"]))
    search = RFE(RidgeClassifier(inputs["alpha"]), n_features_to_select=count, step=1)
    return search.fit(rows, inputs["labels"]).get_support(indices=True)


report(lambda: select(inputs["count"]), runs=1, warm_up=lambda: select(inputs["rows"].shape[1] - 5))
