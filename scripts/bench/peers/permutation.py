from harness import inputs, report
from sklearn.model_selection import LeaveOneGroupOut, permutation_test_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def test(count):
    model = make_pipeline(StandardScaler(), KNeighborsClassifier(5))
    score, _, p_value = permutation_test_score(
        model, inputs["rows"], inputs["labels"], groups=inputs["people"], cv=LeaveOneGroupOut(), n_permutations=count
    )
    return {"score": score, "pValue": p_value}


report(lambda: test(inputs["permutations"]), warm_up=lambda: test(1))
