"""Gives NumPy's and SciPy's figures for each pair of samples on stdin."""

import json
import sys

import numpy as np
from scipy import stats


def figures(baseline, candidate):
    differences = np.array(candidate) - np.array(baseline)

    def p_value(alternative):
        return stats.wilcoxon(differences, zero_method="wilcox", correction=True, method="approx", alternative=alternative).pvalue

    return {
        "summary": [
            np.min(candidate),
            np.max(candidate),
            np.mean(candidate),
            np.std(candidate, ddof=1),
            stats.gmean(np.array(candidate) + 10) - 10,
            *np.percentile(candidate, [1, 5, 10, 25, 50, 75, 90, 95, 99]),
        ],
        "p": [p_value(side) for side in ("two-sided", "less", "greater")] if differences.any() else None,
    }


json.dump([figures(*samples) for samples in json.load(sys.stdin)], sys.stdout, default=float)
