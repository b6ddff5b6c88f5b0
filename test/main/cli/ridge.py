"""Ridge and nearest neighbours by scikit-learn, on the rows and values that come as JSON."""
import json
import sys

from sklearn.linear_model import Ridge
from sklearn.neighbors import KNeighborsRegressor

results = []
for case in json.load(sys.stdin):
    model = Ridge(alpha=case["penalty"]) if "penalty" in case else KNeighborsRegressor(case["neighbours"])
    results.append(model.fit(case["rows"], case["values"]).predict(case["queries"]).tolist())
print(json.dumps(results))
