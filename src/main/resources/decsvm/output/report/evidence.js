function showValidation() {
  const sites = [...(data.siteValidation ?? [])].sort((one, other) => one.site.localeCompare(other.site, "en", { numeric: true }));
  if (!sites.length) return byId("validation-panel").remove();
  const across = data.acrossSites;
  const row = (name, value, lower, upper, color) => ({ name, value, lower, upper, color, text: withRange(value, lower, upper) });
  const rows = [
    ...sites.map((site) => row(site.site, site.auc, site.aucLower, site.aucUpper, BLUE)),
    row("all sites", across.auc.estimate, across.auc.lower, across.auc.upper, ORANGE),
    row("to expect at a new site", across.auc.estimate, across.auc.newSiteLower, across.auc.newSiteUpper, ORANGE),
  ];
  drawForest("validation", rows, axis("AUC", { max: 1 }), across.auc.estimate ?? 0.5);
  const pooled = (each) => withRange(each.estimate, each.lower, each.upper);
  fillTable("validation-table", [
    ...figureRows("site", sites),
    ["all sites", "", "", "", "", pooled(across.calibrationSlope), pooled(across.calibrationIntercept)],
  ]);
}

function showCurves() {
  if (!data.curves.length) return byId("curves-panel").remove();
  byId("curves-note").textContent = `Each column's part of the margin, against its mean. Higher leans to ${data.positive}.`;
  if (data.bands) byId("curves-note").append(" The dashed lines are a 95% band for the curve with no penalty.");
  const bounds = (name) =>
    (Object.hasOwn(data.bands ?? {}, name) ? ["lower", "upper"] : []).map((side) => ({
      type: "line",
      showSymbol: false,
      color: GREY,
      lineStyle: { type: "dashed" },
      data: data.bands[name].map((point) => [point.value, point[side]]),
    }));
  const places = data.curves.map(() => append(byId("curves"), "div"));
  data.curves.forEach(({ name, points }, at) =>
    draw(places[at], {
      grid: { left: 48, right: 20, top: 14, bottom: 44 },
      xAxis: axis(name),
      yAxis: axis(""),
      series: [{ type: "line", data: points, color: BLUE, showSymbol: false }, ...bounds(name)],
    }),
  );
}

function showColumns() {
  fillTable("flow", data.flow);
  data.patients.forEach(({ lines }, at) => {
    append(byId("columns"), "table").id = `patients-${at}`;
    fillTable(`patients-${at}`, lines);
  });
  const limits = Object.entries(data.limits).map(([name, [least, most]]) => `${name} to [${least}, ${most}]`);
  if (limits.length) byId("limits").textContent = `The model clips ${limits.join("; ")}.`;
}

[showBenefit, showIntervals, showValidation, showCurves, showColumns].forEach((show) => show());
// The solver's charts were drawn while they had a width.
byId("solver").open = false;
document.body.dataset.drawn = "true";
