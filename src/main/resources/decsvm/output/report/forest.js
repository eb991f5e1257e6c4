const MOST_INTERVALS = 60;

// A line for each row's interval, a dot at its value, and its figures at the right.
function drawForest(id, rows, xAxis, reference) {
  byId(id).style.height = 20 * rows.length + 64 + "px";
  const names = { type: "category", inverse: true, axisTick: { show: false }, axisLine: { show: false, onZero: false } };
  const known = rows.map((row, at) => ({ ...row, at })).filter((row) => row.lower !== null);
  draw(byId(id), {
    grid: { left: 210, right: 290, top: 8, bottom: 48 },
    xAxis,
    yAxis: [
      { ...names, data: rows.map((row) => row.name), axisLabel: { interval: 0, width: 195, overflow: "truncate" } },
      { ...names, data: rows.map((row) => row.text), axisLabel: { interval: 0 } },
    ],
    series: [
      ...known.map(({ lower, upper, at, color }) => ({ type: "line", data: [[lower, at], [upper, at]], showSymbol: false, color })),
      {
        type: "scatter",
        symbolSize: 8,
        data: rows.map(({ value, color }, at) => ({ value: [value ?? "-", at], itemStyle: { color, opacity: 1 } })),
        markLine: { symbol: "none", silent: true, label: { show: false }, lineStyle: { color: GREY }, data: [{ xAxis: reference }] },
      },
    ],
  });
}

function showIntervals() {
  const all = Object.entries(data.intervals ?? {});
  if (!all.length) return byId("intervals-panel").remove();
  const odds = data.loss === "logistic";
  const shown = odds ? Math.exp : (value) => value;
  const bar = all.map(([, { p }]) => p).sort((one, other) => one - other)[MOST_INTERVALS - 1] ?? 1;
  byId("intervals-title").textContent = `${odds ? "Odds ratios" : "Changes in the margin"}, with 95% intervals`;
  byId("intervals-note").textContent =
    `Each is for one unit, and comes from ${data.intervalsFrom}. Blue ones are in the model.` +
    (all.length > MOST_INTERVALS ? ` The ${MOST_INTERVALS} surest are drawn.` : "");
  const references = new Map(Object.entries(data.references));
  const rows = [];
  for (const [name, { estimate, lower, upper, p }] of all.filter(([, { p }]) => p <= bar).slice(0, MOST_INTERVALS)) {
    const column = [...references.keys()].find((each) => name.startsWith(`${each}=`));
    if (references.has(column)) {
      rows.push({ name: `${column}=${references.get(column)}`, value: shown(0), lower: null, color: GREY, text: `${shown(0)} (reference)` });
      references.delete(column);
    }
    const [value, low, high] = [estimate, lower, upper].map((each) => shown(each));
    const text = `${short(value)} (${short(low)} to ${short(high)}), p ${p < 0.001 ? "< 0.001" : "= " + p.toFixed(3)}`;
    rows.push({ name, value, lower: low, upper: high, text, color: Object.hasOwn(data.coefficients, name) ? BLUE : GREY });
  }
  drawForest("intervals", rows, odds ? axis("odds ratio", { type: "log", logBase: 2 }) : axis("change in the margin", { scale: false }), shown(0));
}
