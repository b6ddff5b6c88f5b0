"""Writes test/reference/regression.json: a seeded table, and what scikit-learn's SVR, trees and Lasso make of it."""

import numpy as np
from generate import write
from sklearn.ensemble import RandomForestRegressor
from sklearn.linear_model import Lasso
from sklearn.svm import SVR
from sklearn.tree import DecisionTreeRegressor

rng = np.random.default_rng(21)
x = rng.normal(size=(160, 6)).round(3)
y = (20 + 4 * x[:, 0] - 3 * x[:, 1] ** 2 + x[:, 2] + rng.normal(size=160)).round(2)
train, test, values = x[:120], x[120:], y[:120]


def svr(kernel):
    fitted = SVR(kernel=kernel, gamma="auto").fit(train, (values - values.mean()) / values.std())
    return values.mean() + values.std() * fitted.predict(test)


def forest(seed):
    return RandomForestRegressor(500, max_features="sqrt", random_state=seed).fit(train, values).predict(test)


write(
    "regression",
    ["scikit-learn"],
    {
        "train": train,
        "test": test,
        "values": values,
        "linear": svr("linear"),
        "rbf": svr("rbf"),
        "tree": DecisionTreeRegressor(max_depth=4, min_samples_leaf=6, random_state=0).fit(train, values).predict(test),
        "forests": [forest(0), forest(1)],
        "lasso": Lasso(0.4, fit_intercept=False, tol=1e-10).fit(train, values - values.mean()).coef_,
    },
)
