const cells = Object.entries(data).map(([cell, lines]) => {
  const section = append(byId("charts"), "section");
  append(section, "h2", cell);
  const chart = append(section, "div");
  chart.style.height = "420px";
  return [chart, lines];
});
for (const [chart, lines] of cells) {
  draw(chart, {
    legend: { bottom: 0 },
    grid: { left: 60, right: 20, top: 20, bottom: 110 },
    xAxis: axis("round", { type: "log", max: "dataMax" }),
    yAxis: axis("error", { nameGap: 42 }),
    series: Object.entries(lines).map(([name, points]) => ({ name, type: "line", data: points })),
  });
}
