// The picture of a sweep. Across it, a place runs from 0 at the first point to 1 at the last.

import type { Point } from "spectrum-sin";
import uPlot from "uplot";
import { decimal } from "../format";
import type { Swept } from "../worker";

/** Past this many ulp the scale is logarithmic, so that a few huge errors do not flatten the rest. */
const LARGE = 12;
/** A press that moves by fewer pixels than this is a click. */
const DRAG = 8;

export interface Gestures {
  point(index: number): void;
  open(index: number): void;
  zoom(from: number, to: number): void;
}

/** The input at a `place` across the plot, or beyond its ends. */
export function inputAt(points: Point[], place: number): number {
  const [first, last] = [points[0]?.x.value ?? 0, points.at(-1)?.x.value ?? 0];
  return first + place * (last - first);
}

export function plot(parent: HTMLElement, { points, differing }: Swept, gestures: Gestures): uPlot {
  const style = getComputedStyle(parent);
  const colour = (name: string) => style.getPropertyValue(`--${name}`);
  const [first, last] = [inputAt(points, 0), inputAt(points, 1)];
  const placeOf = (x: number) => (x - first) / (last - first || 1);
  const places = points.map(({ x }) => placeOf(x.value ?? 0));

  const worst = Math.max(1, ...points.map(({ errorUlp }) => Math.abs(errorUlp ?? 0)));
  const isSqueezed = worst > LARGE;
  const height = (error: number) => (isSqueezed ? Math.asinh(error) : error);
  const top = 1.12 * height(worst);
  const heights = points.map(({ errorUlp }) => (errorUlp === null ? null : height(errorUlp)));
  const unmeasured = heights.map((found) => (found === null ? 0.96 * top : null));
  const wrong = new Set(differing);
  const marked = heights.map((found, index) => (wrong.has(index) ? (found ?? 0.96 * top) : null));

  const dots = (name: string): uPlot.Series => ({
    paths: () => null,
    points: { show: true, size: points.length > 200 ? 3.5 : 8, width: 0, fill: colour(name) },
  });
  const line = { stroke: colour("line"), width: 1 };
  const axis = { stroke: colour("quiet"), grid: line, ticks: line, font: "12px system-ui" };
  const title = {
    size: isSqueezed ? 52 : 30,
    label: "error in ulp",
    labelFont: axis.font,
    labelSize: 20,
  };
  const levels = errorLevels(worst, isSqueezed);
  const digits = Math.min(
    12,
    3 + Math.ceil(Math.log10(Math.max(-first, last) / (last - first || 1) + 1)),
  );
  const columns = roundInputs(first, last, parent.clientWidth / (40 + 9 * digits));

  const chart = new uPlot(
    {
      width: parent.clientWidth,
      height: 340,
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, points: { size: 11 } },
      scales: { x: { time: false, range: [-0.015, 1.015] }, y: { range: [-top, top] } },
      axes: [
        {
          ...axis,
          size: 32,
          splits: () => columns.map(placeOf),
          values: () => columns.map((x) => decimal(x, digits)),
        },
        {
          ...axis,
          ...title,
          splits: () => levels.map(height),
          values: () => levels.map((level) => decimal(level, 1)),
        },
      ],
      series: [{}, dots("accent"), dots("quiet"), dots("bad")],
      hooks: {
        setCursor: [({ cursor: { idx } }) => typeof idx === "number" && gestures.point(idx)],
      },
    },
    [places, heights, unmeasured, marked],
    parent,
  );
  listen(chart, gestures);
  return chart;
}

/** uPlot's own dragging is for a mouse alone. This also serves a finger. */
function listen(chart: uPlot, gestures: Gestures): void {
  const { over } = chart;
  let start: number | undefined;
  const select = (left: number, width: number) =>
    chart.setSelect({ left, width, top: 0, height: over.clientHeight });
  over.onpointerdown = ({ offsetX, pointerId, button }) => {
    start = button === 0 ? offsetX : undefined;
    over.setPointerCapture(pointerId);
  };
  over.onpointermove = ({ offsetX }) => {
    if (start !== undefined) select(Math.min(start, offsetX), Math.abs(offsetX - start));
  };
  over.onpointerup = over.onpointercancel = ({ offsetX, type }) => {
    const [left, right] = [Math.min(start ?? 0, offsetX), Math.max(start ?? 0, offsetX)];
    const isMeant = start !== undefined && type === "pointerup";
    start = undefined;
    select(0, 0);
    if (!isMeant) return;
    if (right - left < DRAG) gestures.open(chart.posToIdx(offsetX));
    else gestures.zoom(chart.posToVal(left, "x"), chart.posToVal(right, "x"));
  };
}

/** At most about `count` round numbers from `first` to `last`. */
function roundInputs(first: number, last: number, count: number): number[] {
  if (first === last) return [first];
  const least = (last - first) / Math.min(count, 9);
  const unit = 10 ** Math.floor(Math.log10(least));
  const stride = unit * ([1, 2, 5].find((times) => times * unit >= least) ?? 10);
  const multiples = Array.from(
    { length: 11 },
    (_, index) => (Math.ceil(first / stride) + index) * stride,
  );
  return multiples.filter((x) => x <= last);
}

/** The errors at which a line is ruled. */
function errorLevels(worst: number, isSqueezed: boolean): number[] {
  const stride = isSqueezed ? Math.ceil(Math.log10(worst) / 4) : worst > 4 ? 2 : 1;
  const above = [1, 2, 3, 4].map((count) => (isSqueezed ? 10 ** (count * stride) : count * stride));
  const shown = above.filter((level) => level <= 1.1 * worst);
  return [...shown.map((level) => -level).reverse(), 0, ...shown];
}
