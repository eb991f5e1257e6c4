byId("title").textContent = `Predicting ${data.label} = ${data.positive}`;
byId("subtitle").textContent =
  "A private deCSVM model. Every figure is worked out from noisy sums, and the guarantee covers it." +
  (data.test ? " The held-out AUC alone is exact, and is not covered." : "");
showTiles([
  [short(data.privacy.epsilon), `epsilon, for each ${data.privacy.unit}`],
  [fixed(data.noisy.auc), "training AUC, with noise"],
  ...(data.test ? [[fixed(data.test.auc), "held-out AUC (not covered)"]] : []),
  [`${count(data.rows)} ± ${count(2 * data.noisy.rowsNoise)}`, data.privacy.unit === "row" ? "rows" : "people"],
  [percent(data.noisy.positiveShare), `are ${data.positive}, with noise`],
  [`${count(data.kept.length)} of ${count(data.features)}`, "features kept"],
]);
data.warnings.forEach((warning) => append(byId("warnings"), "li", warning));
byId("roc-note").textContent =
  "From each class's noisy mean and spread, as if its margins were normal. The dashed line is guessing.";
drawCurve("roc", "Estimated ROC curve", "false positive rate", "true positive rate", data.curve, [[0, 0], [1, 1]]);
showFeatures();
showIntervals();
byId("guarantee").textContent = data.guarantee;
fillTable("coefficients", [
  ["feature", "coefficient", "per standard deviation"],
  ...data.kept.map((kept) => [kept.name, kept.coefficient.toPrecision(6), kept.standardized.toFixed(4)]),
  ["(intercept)", data.intercept.toPrecision(6), ""],
]);
document.body.dataset.drawn = "true";
