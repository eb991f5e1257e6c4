const MOST_LABELLED_NODES = 40;

function showHeadline() {
  byId("title").textContent = `Predicting ${data.label} = ${data.positive}`;
  byId("subtitle").textContent =
    `A deCSVM model, from ${some(data.rows, "row")} on ${some(data.nodes, "node")}. Figures are on ${data.rowsShown} rows.`;
  const { auc, aucLower, aucUpper, brier } = data.metrics;
  const tiles = [
    [withRange(auc, aucLower, aucUpper), `${data.rowsShown} AUC (95% interval)`],
    ...(data.showsCalibration ? calibrationTiles() : []),
    [fixed(brier), "Brier score"],
    [`${count(data.kept.length)} of ${count(data.features)}`, "features kept"],
  ];
  showTiles(tiles);
  const others = data.warnings.filter((warning) => !data.dataNotes.includes(warning));
  others.forEach((warning) => append(byId("warnings"), "li", warning));
  if (data.dataNotes.length) append(byId("warnings"), "li", 'See "The data" below for what its checks found.');
  const findings = data.dataNotes.length ? data.dataNotes : ["The checks of the data found nothing."];
  findings.forEach((finding) => append(byId("data-notes"), "li", finding));
}

function showNetwork() {
  const largest = Math.max(...data.sites.map((site) => site.rows));
  const diameter = Math.min(36, 500 / data.sites.length + 4);
  const busiest = data.edgeTraffic.reduce((most, link) => Math.max(most, link.bytes), 1);
  const angle = (at) => (2 * Math.PI * at) / data.sites.length;
  const places = new Map(data.sites.map((site, at) => [site.name, [Math.sin(angle(at)), -Math.cos(angle(at))]]));
  const describe = ({ dataIndex }) => {
    const site = data.sites[dataIndex];
    return site.rows === null ? site.name : `${site.name}\n${count(site.rows)} rows, ${percent(site.accuracy)}`;
  };
  // The edges of one width are one line, with a break after each.
  const edges = [1, 2, 3, 4, 5].map((width) => ({
    type: "line",
    silent: true,
    showSymbol: false,
    lineStyle: { color: GREY, width },
    data: data.edgeTraffic
      .filter(({ bytes }) => 1 + Math.round((4 * bytes) / busiest) === width)
      .flatMap(({ from, to }) => [places.get(from), places.get(to), ["-", "-"]]),
  }));
  const cut = {
    ...edges[0],
    z: 4,
    lineStyle: { color: ORANGE, width: 3, type: "dashed" },
    data: data.outages
      .filter(({ neighbour }) => neighbour)
      .flatMap(({ node, neighbour }) => [places.get(node), places.get(neighbour), ["-", "-"]]),
  };
  const wasDown = (site) => data.outages.some(({ node, neighbour }) => node === site.name && !neighbour);
  if (data.outages.length) byId("network-note").append(" Orange marks an outage.");
  if (data.messagesLost) byId("network-note").append(` ${some(data.messagesLost, "message")} did not arrive.`);
  const nodes = {
    type: "scatter",
    z: 5,
    itemStyle: { color: BLUE, opacity: 1 },
    label: { show: data.sites.length <= MOST_LABELLED_NODES, formatter: describe, lineHeight: 14 },
    data: data.sites.map((site) => {
      const [x, y] = places.get(site.name);
      const position = Math.abs(x) < 0.1 ? (y < 0 ? "top" : "bottom") : x > 0 ? "right" : "left";
      const symbolSize = Math.max(4, diameter * Math.sqrt((site.rows ?? largest) / largest));
      return { value: [x, y], symbolSize, label: { position }, itemStyle: { color: wasDown(site) ? ORANGE : BLUE } };
    }),
  };
  draw(byId("network"), {
    tooltip: { formatter: describe },
    grid: { left: 130, right: 130, top: 52, bottom: 52 },
    xAxis: { show: false, min: -1, max: 1 },
    yAxis: { show: false, min: -1, max: 1, inverse: true },
    series: [...edges, cut, nodes],
  });
}

// Two lines over one x axis, each with a y axis of its own.
function drawPair(id, xAxis, left, right) {
  const sides = [left, right];
  draw(byId(id), {
    color: [BLUE, ORANGE],
    grid: plot,
    legend: {},
    tooltip: { trigger: "axis" },
    xAxis,
    yAxis: sides.map((side, at) => axis(side.name, { nameGap: 56, splitLine: { show: !at }, ...side.axis })),
    series: sides.map(({ name, points, markLine }, at) => ({
      name,
      markLine,
      type: "line",
      yAxisIndex: at,
      data: points,
    })),
  });
}

function showPath() {
  const fitted = data.path.length > 1;
  byId("path-note").textContent = fitted
    ? `The dashed line marks the value ${data.choice}.`
    : "regParam was given, so the path is this one point.";
  const heldOut = { logloss: "log loss", auc: "1 - AUC", hinge: "hinge loss" }[data.scoring.toLowerCase()];
  const score = data.selection.toLowerCase() === "cv" ? "held-out " + heldOut : data.selection.toUpperCase();
  const markLine = {
    symbol: "none",
    silent: true,
    precision: 12,
    label: { formatter: short(data.regParam) },
    lineStyle: { color: "#1f2933" },
    data: [{ xAxis: data.regParam }],
  };
  drawPair(
    "path",
    axis("regParam", fitted ? { type: "log", inverse: true } : {}),
    {
      name: fitted ? score : "objective",
      points: data.path.map((point) => [point.regParam, fitted ? point.score : point.objective]),
      markLine,
    },
    {
      name: "features kept",
      points: data.path.map((point) => [point.regParam, point.featuresKept]),
      axis: { minInterval: 1, scale: false },
    },
  );
  draw(byId("paths"), {
    grid: { ...plot, top: 14 },
    xAxis: axis("regParam", fitted ? { type: "log", inverse: true } : {}),
    yAxis: axis("effect", { nameGap: 48 }),
    series: data.paths.map(({ name, values }, at) => ({
      name,
      type: "line",
      symbolSize: 3,
      markLine: at ? undefined : { ...markLine, label: { show: false } },
      data: values.map((value, step) => [data.path[step].regParam, value]),
    })),
  });
}

function showRounds() {
  const converged = data.converged ? "converged" : "not converged";
  byId("rounds-note").textContent =
    `${some(data.rounds, "round")} in all, ${data.admmRounds} of them ADMM; ${converged}. ` +
    (data.admmRounds
      ? "The objective is that of the nodes' mean, where a sum gave it. Disagreement is how far each node's estimate is from its neighbours'."
      : "These are steps on totals, in which no node has an estimate of its own.");
  const byRound = (figure) => data.history.filter((each) => each[figure]).map((each) => [each.round, each[figure]]);
  const objective = data.admmRounds ? byRound("objective") : data.objectiveHistory.map((value, at) => [at + 1, value]);
  const apart = byRound("disagreement");
  drawPair(
    "rounds",
    axis("round", { minInterval: 1 }),
    { name: "objective", points: objective },
    { name: "disagreement", points: apart, axis: apart.length ? { type: "log" } : {} },
  );
}

function showDetails() {
  const used = { ...data.settings, regParam: short(data.regParam) };
  if (data.bandwidth) used.bandwidth = short(data.bandwidth);
  for (const [name, value] of Object.entries(used)) {
    const line = append(byId("settings"), "div");
    append(line, "span", name + " ");
    line.append(value);
  }
  fillTable("coefficients", [
    ["feature", "coefficient", "per standard deviation"],
    ...data.kept.map((kept) => [kept.name, kept.coefficient.toPrecision(6), kept.standardized.toFixed(4)]),
    ["(intercept)", data.intercept.toPrecision(6), ""],
  ]);
  fillTable("nodes", [
    ["node", "rows", `share of ${data.positive}`, "training accuracy"],
    ...data.sites.map((site) => [site.name, count(site.rows), percent(site.positiveShare), percent(site.accuracy)]),
  ]);
  byId("recipe").textContent = data.recipe;
  byId("traffic-note").textContent =
    `${count(data.bytesSent)} bytes along edges, and ${count(data.bytesSummed)} summed by Spark.`;
  fillTable("traffic", [
    ["edge", "bytes", "messages lost"],
    ...data.edgeTraffic.map(({ from, to, bytes, lost }) => [`${from} – ${to}`, count(bytes), count(lost)]),
  ]);
}

[showHeadline, showFeatures, showNetwork, showPath, showRounds, showQuality, showDetails].forEach((show) => show());
if (!data.showsCalibration) {
  byId("calibration").remove();
  byId("calibration-panel").querySelector("p").textContent =
    "Not drawn: the risks were fitted to these rows, so they would look ideal. Use --test, --validation sites or evaluate.";
}
byId("equation").textContent = data.equation;
if (!data.equation) byId("equation-panel").remove();
