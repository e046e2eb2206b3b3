"""Prints scipy-reference.json: seeded tables, analysed by plain regression in NumPy with SciPy's distributions."""

import itertools
import json

import numpy as np
import scipy
from scipy import stats


def regress(values, *factors):
    dummies = [np.eye(factor.max() + 1)[factor][:, 1:] for factor in factors]
    design = np.column_stack([np.ones(len(values)), *dummies])
    coefficients = np.linalg.lstsq(design, values, rcond=None)[0]
    return design, coefficients, np.sum((values - design @ coefficients) ** 2)


def analyse(table):
    """`table` is listener × stimulus × repeat, with NaN where a rating is missing."""
    means = table.mean(axis=2)
    listener, stimulus = np.nonzero(~np.isnan(means))
    values = means[listener, stimulus]
    n, k = means.shape
    design, coefficients, residual = regress(values, stimulus, listener)
    df = len(values) - design.shape[1]
    total = regress(values)[2]
    result = {}
    for name, other, effect_df in ("stimulus", listener, k - 1), ("listener", stimulus, n - 1):
        squares = regress(values, other)[2] - residual
        F = squares / effect_df / (residual / df)
        result[name] = {"F": F, "p": stats.f.sf(F, effect_df, df), "etaSquared": squares / total}

    covariance = np.linalg.inv(design.T @ design) * residual / df
    contrasts = np.eye(design.shape[1])[:k] * (np.arange(k) > 0)[:, None]
    critical = stats.studentized_range.isf(0.05, k, df)
    result["pairs"] = []
    for a, b in itertools.combinations(range(k), 2):
        contrast = contrasts[a] - contrasts[b]
        difference, error = contrast @ coefficients, np.sqrt(contrast @ covariance @ contrast / 2)
        p = stats.studentized_range.sf(abs(difference) / error, k, df)
        result["pairs"].append([difference, p, difference + critical * error])

    first = values[stimulus == 0]
    result["firstInterval"] = stats.t.interval(0.95, len(first) - 1, first.mean(), stats.sem(first))
    if len(values) == n * k:
        centring = np.eye(k) - 1 / k
        spectrum = np.linalg.eigvalsh(centring @ np.cov(means.T) @ centring)
        epsilon = spectrum.sum() ** 2 / ((k - 1) * np.sum(spectrum**2))
        p = stats.f.sf(result["stimulus"]["F"], epsilon * (k - 1), epsilon * df)
        result["greenhouseGeisser"] = {"epsilon": epsilon, "p": p}
    if table.shape[2] > 1:
        rows, columns, _ = np.indices(table.shape).reshape(3, -1)
        additive, full = regress(table.ravel(), rows, columns)[2], regress(table.ravel(), rows * k + columns)[2]
        F = (additive - full) / df / (full / (table.size - n * k))
        result["interaction"] = {"F": F, "p": stats.f.sf(F, df, table.size - n * k)}
    return result


def case(name, seed, listeners, stimuli, repeats=1, missing=0, scale=1):
    random = np.random.default_rng(seed)
    table = random.normal(0, 0.8, (listeners, stimuli, repeats))
    table += random.normal(0, 0.9, (1, stimuli, 1)) + random.normal(0, 0.5, (listeners, 1, 1))
    table = np.round(np.clip(table, -2, 2) * scale)
    table.reshape(-1, repeats)[random.choice(listeners * stimuli, missing, replace=False)] = np.nan
    rows = [" ".join("-" if np.isnan(cell[0]) else "/".join(str(int(x)) for x in cell) for cell in row) for row in table]
    return {"name": name, "rows": rows, **analyse(table)}


if __name__ == "__main__":
    cases = [
        case("six listeners by six rooms", 1, 6, 6),
        case("two listeners by two rooms", 2, 2, 2, scale=10),
        case("twenty listeners on a fine scale", 3, 20, 4, scale=25),
        case("three repeats", 4, 5, 4, repeats=3),
        case("five missing ratings", 5, 7, 5, missing=5),
    ]
    rounded = json.loads(json.dumps(cases), parse_float=lambda text: float(f"{float(text):.10g}"))
    print(json.dumps({"source": f"scipy-reference.py, with SciPy {scipy.__version__}", "cases": rounded}))
