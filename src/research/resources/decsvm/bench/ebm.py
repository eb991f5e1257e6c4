"""Prints the test AUC and log loss of interpret's additive EBM: ebm.py TRAINING.csv TEST.csv"""

import sys

import pandas as pd
from interpret.glassbox import ExplainableBoostingClassifier
from sklearn.metrics import log_loss, roc_auc_score

training, test = (
    pd.read_csv(path, na_values="?").drop(columns="person", errors="ignore")
    for path in sys.argv[1:]
)
model = ExplainableBoostingClassifier(interactions=0, outer_bags=2, n_jobs=1)
model.fit(training.drop(columns="label"), training["label"])
risk = model.predict_proba(test.drop(columns="label"))[:, 1]
print(roc_auc_score(test["label"], risk), log_loss(test["label"], risk))
