"""Prints the mean test AUC of diffprivlib's logistic regression at each epsilon.

private_logistic.py TRAINING.csv TEST.csv DICTIONARY.csv DRAWS EPSILON...
"""

import sys

import numpy as np
import pandas as pd
from diffprivlib.models import LogisticRegression
from sklearn.metrics import roc_auc_score

declared = pd.read_csv(sys.argv[3]).query("column != 'label'")


def encoded(path):
    """Numbers span -1 to 1 by their ranges, with gaps at 0, and categories are one-hot."""
    rows, parts = pd.read_csv(path, na_values="?"), []
    for name, low, high, values in declared.itertuples(index=False):
        if pd.isna(values):
            parts.append((2 * (rows[name] - low) / (high - low) - 1).clip(-1, 1).fillna(0))
        else:
            parts += [rows[name] == value for value in values.split("|")]
    return np.column_stack(parts).astype(float), rows["label"]


(x, y), (test_x, test_y) = encoded(sys.argv[1]), encoded(sys.argv[2])
for epsilon in map(float, sys.argv[5:]):
    models = (
        LogisticRegression(epsilon=epsilon, data_norm=len(declared) ** 0.5, random_state=draw)
        for draw in range(int(sys.argv[4]))
    )
    print(np.mean([roc_auc_score(test_y, m.fit(x, y).decision_function(test_x)) for m in models]))
