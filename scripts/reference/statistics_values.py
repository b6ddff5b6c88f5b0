"""Writes test/reference/inference.json: small seeded tables, and what SciPy, statsmodels, pingouin, lmerTest and MNE make of them.

    .venv/bin/pip install pingouin==0.7.0 statsmodels==0.15.0
    apt-get install r-cran-lmertest
    .venv/bin/python scripts/reference/statistics_values.py
"""

import subprocess
from functools import partial

import mne
import numpy as np
import pandas as pd
import pingouin as pg
import statsmodels.formula.api as smf
from generate import write
from scipy import sparse, stats
from statsmodels.stats.multitest import multipletests

pg.options.update({key: None for key in pg.options if key.startswith("round")})
rng = np.random.default_rng(19)
cases = []


def table(sizes, levels=1, decimals=3, missing=0.0, between_sd=2.0):
    """Unequal groups. Few decimals give ties."""
    rows = []
    for group, size in enumerate(sizes):
        for _ in range(size):
            person = {"participant": f"P{len(rows):03}", "group": "abc"[group], "age": round(rng.normal(35, 9), 1), "sex": rng.choice(["f", "m"])}
            own = rng.normal(0, between_sd) + 0.05 * person["age"]
            for level in range(levels):
                x = rng.normal()
                y = 10 + own + 0.8 * group * (1 + level) - 0.7 * level + 0.6 * x + rng.normal(0, 1 + 0.4 * group + 0.3 * level)
                rows.append({**person, "visit": f"v{level}", "x": round(x, decimals), "y": np.nan if rng.random() < missing else round(y, decimals)})
    return pd.DataFrame(rows)


def add(name, data, question, n, statistic=None, df=None, p=None, value=None, interval=None, tolerance=1e-6, **more):
    given = {"n": n, "statistic": statistic, "df": df, "pValue": p, "effect": {"value": value, "interval": interval}, **more}
    given["effect"] = {key: one for key, one in given["effect"].items() if one is not None}
    expected = {key: one for key, one in given.items() if one is not None}
    cases.append({"name": name, "csv": data.to_csv(index=False), "question": {"outcome": "y", **question}, "tolerance": tolerance, "expected": expected})


def r(data, code):
    script = f'd <- read.csv(file("stdin"), stringsAsFactors = TRUE); suppressMessages(library(lmerTest)); cat(format(unlist({{{code}}}), digits = 15))'
    out = subprocess.run(["Rscript", "-e", script], input=data.to_csv(index=False), text=True, capture_output=True, check=True).stdout
    return [float(word) for word in out.split()]


def groups(data):
    return [own.y.dropna().to_numpy() for _, own in data.groupby("group")]


def wide(data):
    return data.pivot(index="participant", columns="visit", values="y").dropna()


def fisher_interval(r, n, row):
    """The interval in pingouin's row, before it is rounded."""
    exact = pg.compute_esci(r, n, n, eftype="r", decimals=15)
    assert any(np.allclose(np.round(exact, decimals), row.CI95, atol=1e-12, rtol=0) for decimals in (2, 6))
    return list(exact)


BETWEEN, WITHIN = {"between": "group"}, {"within": "visit"}

for name, sizes, decimals in [("small", [6, 9], 3), ("ties", [14, 23], 0), ("large", [31, 44], 5)]:
    d = table(sizes, decimals=decimals, missing=0.1)
    a, b = groups(d)
    t = stats.ttest_ind(b, a, equal_var=False)
    add(f"Welch, {name}", d, BETWEEN, len(a) + len(b), t.statistic, t.df, t.pvalue, b.mean() - a.mean(), list(t.confidence_interval()), standardised={"value": pg.compute_effsize(b, a, eftype="hedges")})
    u = stats.mannwhitneyu(b, a)
    shift = r(d, 'w <- wilcox.test(d$y[d$group == "b"], d$y[d$group == "a"], conf.int = TRUE, exact = TRUE); c(w$estimate, w$conf.int)') if decimals else None
    add(f"Mann-Whitney, {name}", d, {**BETWEEN, "test": "mann-whitney"}, len(a) + len(b), u.statistic, None, u.pvalue, shift and shift[0], shift and shift[1:])
    full = d.dropna()
    for test, function in [("pearson", stats.pearsonr), ("spearman", stats.spearmanr)]:
        c = function(full.x, full.y)
        add(f"{test}, {name}", d, {"against": "x", "test": test}, len(full), None, len(full) - 2, c.pvalue, c.statistic, fisher_interval(c.statistic, len(full), pg.corr(full.x, full.y, method=test).iloc[0]))
    c = pg.partial_corr(full, "x", "y", covar=["age"]).iloc[0]
    add(f"partial, {name}", d, {"against": "x", "covariates": ["age"]}, len(full), None, None, c.p_val, c.r, fisher_interval(c.r, len(full) - 1, c))
    fit = smf.ols("y ~ group + age + sex", d).fit()
    term = "group[T.b]"
    add(f"ANCOVA, {name}", d, {**BETWEEN, "covariates": ["age", "sex"]}, fit.nobs, fit.tvalues[term], fit.df_resid, fit.pvalues[term], fit.params[term], list(fit.conf_int().loc[term]))

for name, size, decimals in [("plain", 19, 5), ("few with ties", 12, 0), ("ties", 30, 0), ("large", 70, 5)]:
    d = table([size], 2, decimals, 0.07)
    w = wide(d)
    t = stats.ttest_rel(w.v1, w.v0)
    add(f"paired t, {name}", d, WITHIN, len(w), t.statistic, t.df, t.pvalue, (w.v1 - w.v0).mean(), list(t.confidence_interval()))
    s = stats.wilcoxon(w.v1, w.v0)
    shift = r(w, "w <- wilcox.test(d$v1, d$v0, paired = TRUE, conf.int = TRUE); c(w$estimate, w$conf.int)") if name == "plain" else None
    add(f"Wilcoxon, {name}", d, {**WITHIN, "test": "wilcoxon"}, len(w), s.statistic, None, s.pvalue, shift and shift[0], shift and shift[1:])

for name, decimals in [("plain", 3), ("ties", 0)]:
    d = table([9, 14, 11], decimals=decimals, missing=0.1)
    samples, n = groups(d), d.y.count()
    f, tukey = stats.f_oneway(*samples), stats.tukey_hsd(*samples)
    limits = tukey.confidence_interval()
    pairs = [{"pAdjusted": tukey.pvalue[j, i], "effect": {"value": tukey.statistic[j, i], "interval": [limits.low[j, i], limits.high[j, i]]}} for i, j in [(0, 1), (0, 2), (1, 2)]]
    add(f"ANOVA, {name}", d, BETWEEN, n, f.statistic, [2, n - 3], f.pvalue, pg.anova(d, "y", "group").np2[0], contrasts=pairs)
    h = stats.kruskal(*samples)
    add(f"Kruskal-Wallis, {name}", d, {**BETWEEN, "test": "kruskal-wallis"}, n, h.statistic, 2, h.pvalue)
    c = pg.ancova(d.dropna(), "y", "group", "age").iloc[0]
    add(f"ANCOVA of three, {name}", d, {**BETWEEN, "covariates": ["age"]}, n, c.F, [2, n - 4], c.p_unc, c.np2)

    d = table([21], 4, decimals, 0.06)
    w = wide(d)
    whole = d[d.participant.isin(w.index)]
    a = pg.rm_anova(whole, "y", "visit", "participant", correction=True, effsize="np2").iloc[0]
    pairs = [{"pAdjusted": p} for p in pg.pairwise_tests(whole, "y", within="visit", subject="participant", padjust="holm").p_corr]
    add(f"repeated ANOVA, {name}", d, {**WITHIN, "test": "rm-anova"}, len(w), a.F, [a.ddof1 * a.eps, a.ddof2 * a.eps], a.p_GG_corr, a.np2, pUncorrected=a.p_unc, contrasts=pairs)
    q = stats.friedmanchisquare(*w.T.to_numpy())
    add(f"Friedman, {name}", d, {**WITHIN, "test": "friedman"}, len(w), q.statistic, 3, q.pvalue, pg.friedman(w).W.iloc[0])
    i = pg.intraclass_corr(whole, "participant", "visit", "y").iloc[1]
    add(f"ICC, {name}", d, {**WITHIN, "test": "icc"}, len(w), i.F, [i.df1, i.df2], i.pval, i.ICC, list(i.CI95))
    c = pg.rm_corr(d, "x", "y", "participant").iloc[0]
    add(f"rmcorr, {name}", d, {**WITHIN, "against": "x"}, 21, None, c.dof, c.pval, c.r, fisher_interval(c.r, c.dof + 2, c))

for name, sizes, levels, covariates, between_sd in [("two by three", [17, 22], 3, [], 2), ("with covariates", [12, 9], 3, ["age", "sex"], 2), ("three by four", [8, 11, 13], 4, [], 1), ("without spread between people", [9, 8], 3, [], 0)]:
    d = table(sizes, levels, 1, 0.2, between_sd)
    fit = f'm <- lmer(y ~ {" + ".join(["group * visit", *covariates])} + (1 | participant), d)'
    rows = np.reshape(r(d, f'{fit}; t(anova(m)[c("group", "visit", "group:visit"), 3:6])'), (3, 4))
    terms = [{"df": row[:2], "statistic": row[2], "pValue": row[3]} for row in rows]
    value, error, df = r(d, f'{fit}; coef(summary(m))["groupb:visitv{levels - 1}", 1:3]') if len(sizes) == 2 else (None,) * 3
    interval = value and list(stats.t.interval(0.95, df, value, error))
    add(f"mixed, {name}", d, {**BETWEEN, **WITHIN, "covariates": covariates}, d.dropna().participant.nunique(), rows[2][2], rows[2][:2], rows[2][3], value, interval, 1e-3, terms=terms)

for name, sizes, cuts in [("two by two", [15, 22], [12]), ("three by three", [12, 9, 14], [11, 13])]:
    d = table(sizes)
    d["y"] = [["k", "l", "m"][at] for at in np.digitize(d.y, cuts)]
    counts = pd.crosstab(d.group, d.y).to_numpy()
    c = stats.chi2_contingency(counts, correction=False)
    odds = stats.contingency.odds_ratio(counts) if counts.size == 4 else None
    effect = (odds.statistic, list(odds.confidence_interval())) if odds else (stats.contingency.association(counts), None)
    add(f"chi-squared, {name}", d, {**BETWEEN, "test": "chi-squared"}, len(d), c.statistic, c.dof, c.pvalue, *effect)
    add(f"Fisher, {name}", d, {**BETWEEN, "test": "fisher"}, len(d), None, None, r(d, "fisher.test(d$group, d$y)$p.value")[0], *effect)

items = np.clip(np.round(rng.normal(1.5, 0.8, (25, 1)) + rng.normal(0, 0.7, (25, 7))), 0, 3)
alpha, limits = pg.cronbach_alpha(pd.DataFrame(items))
p_values = [*np.round(rng.uniform(0, 0.2, 9) ** 2, 4), 0.01, 0.01, 0.9]


def cluster_case(sizes, count):
    """Six channels in a ring, by five bands in a row."""
    data = [np.round(rng.normal(0, 1, (size, 6, 5)), 3) for size in sizes]
    data[-1][:, 1:4, 1:3] += 1.2
    data[-1][:, 4:, 2:] -= 0.9
    ring = sparse.coo_matrix(np.roll(np.eye(6), 1, 0) + np.roll(np.eye(6), -1, 0))
    adjacency = mne.stats.combine_adjacency(ring, 5)
    threshold = stats.t.ppf(0.975, sum(sizes) - len(sizes))
    options = {"threshold": threshold, "n_permutations": count, "adjacency": adjacency, "out_type": "mask", "rng": 1, "verbose": "error"}
    if len(sizes) == 1:
        t, found, ps, _ = mne.stats.permutation_cluster_1samp_test(data[0], **options)
    else:
        # Between groups, MNE keeps only each permutation's highest mass. The same permutations with t turned round give the lowest.
        test = partial(mne.stats.permutation_cluster_test, data[::-1], **options)
        t, found, _, highest = test(stat_fun=mne.stats.ttest_ind_no_p)
        lowest = test(stat_fun=lambda *groups: -mne.stats.ttest_ind_no_p(*groups))[3]
        ps = [np.mean(np.maximum(highest, lowest) >= abs(t.ravel()[np.ravel(mask)].sum())) for mask in found]
    clusters = [{"points": np.flatnonzero(mask), "mass": t.ravel()[np.ravel(mask)].sum(), "pValue": p} for mask, p in zip(found, ps)]
    return {
        "points": np.concatenate(data).reshape(-1, 30).T,
        "design": None if len(sizes) == 1 else np.repeat([0, 1], sizes),
        "neighbours": [[other for other in np.flatnonzero(row) if other != at] for at, row in enumerate(adjacency.toarray())],
        "permutationCount": count,
        "clusters": sorted(clusters, key=lambda one: -abs(one["mass"])),
    }


write(
    "inference",
    ["scipy", "statsmodels", "pingouin", "mne"],
    {
        "cases": cases,
        "cronbach": {"items": items.T, "value": alpha, "interval": limits},
        "corrections": {"pValues": p_values, "holm": multipletests(p_values, method="holm")[1], "fdr": multipletests(p_values, method="fdr_bh")[1]},
        "clusters": {"every turn of signs": cluster_case([11], 5000), "random signs": cluster_case([20], 20000), "two groups": cluster_case([9, 13], 20000)},
    },
)
