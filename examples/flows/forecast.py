"""Fits a line to the weeks' orders, and prints next week's."""

import json
import sys

import numpy as np

weeks = json.load(sys.stdin)["weeks"]
line = np.polynomial.Polynomial.fit(range(len(weeks)), weeks, deg=1)
json.dump({"orders": round(line(len(weeks)))}, sys.stdout)
