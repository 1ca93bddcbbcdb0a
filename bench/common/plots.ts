// Cactus and scatter plots, as SVG.

import * as echarts from "echarts";

type Point = [x: number, y: number];

// The fullest plot has ten lines, which is more than the default palette has colours.
const COLOURS = "#000000 #999999 #1f77b4 #ff7f0e #2ca02c #d62728 #9467bd #8c564b #e377c2 #17becf".split(" ");

function render(title: string, option: echarts.EChartsOption): string {
  const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width: 800, height: 460 });
  chart.setOption({
    animation: false,
    color: COLOURS,
    backgroundColor: "white",
    title: { text: title, left: 20, top: 12, textStyle: { fontSize: 15 } },
    legend: { orient: "vertical", left: 550, top: 60 },
    grid: { left: 70, right: 270, top: 60, bottom: 55 },
    ...option,
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}

const axis = (name: string) => ({ name, nameLocation: "middle", nameGap: 34 }) as const;

/** `lines` gives each configuration's times on the formulas that it solved. */
export function cactusPlot(title: string, lines: readonly [string, number[]][], unit = "formulas"): string {
  return render(title, {
    xAxis: { type: "value", minInterval: 1, ...axis(`${unit} solved`) },
    yAxis: { type: "value", ...axis("seconds") },
    series: lines.map(([name, seconds]) => ({
      name,
      type: "line",
      showSymbol: false,
      lineStyle: { width: 1.5 },
      data: seconds.toSorted((a, b) => a - b).map((time, rank) => [rank + 1, time]),
    })),
  });
}

/** Logarithmic, with the diagonal drawn. */
export function scatterPlot(
  title: string,
  [x, y]: [string, string],
  clouds: readonly [string, Point[]][],
): string {
  const largest = Math.max(10, ...clouds.flatMap(([, points]) => points.flat()));
  const max = 10 ** Math.ceil(Math.log10(largest));
  const diagonal = [1, max].map((value) => [value, value]);
  return render(title, {
    color: COLOURS.slice(2),
    xAxis: { type: "log", min: 1, max, ...axis(x) },
    yAxis: { type: "log", min: 1, max, ...axis(y) },
    series: [
      ...clouds.map(([name, data]) => ({ name, type: "scatter" as const, symbolSize: 7, data })),
      { type: "line", showSymbol: false, lineStyle: { color: "#999", width: 1 }, data: diagonal },
    ],
  });
}
