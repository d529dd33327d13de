// Sweep: a function's error over a range, down to single five-byte values.

import type uPlot from "uplot";
import {
  button,
  code,
  el,
  field,
  fill,
  functionField,
  type View,
  verdict,
  whenChanged,
} from "../dom";
import { Engine } from "../engine";
import { counted, decimal, grouped, shown, ulps } from "../format";
import { current, go } from "../link";
import { problem } from "../problem";
import type { Swept } from "../worker";
import { inputAt, plot } from "./plot";

const [LARGEST, SMALLEST] = [1.7e38, 3e-39];
/** There is no zooming in on fewer values than this. */
const FEWEST = 12;
const HELP =
  "Each dot is one input. Its height is the error in ulp, which are units in the last place. Drag across the plot to zoom, and click a dot to open it. With the keyboard, use ← and →, + and −, and Enter.";

export function sweep(): View {
  const frame = el("div", {
    className: "plot",
    tabIndex: 0,
    role: "application",
    ariaLabel: `The plot. ${HELP}`,
  });
  const [status, trouble] = [el("p", { role: "status" }), el("div")];
  const reading = el("p", { className: "reading", ariaLive: "polite" });
  let swept: Swept | undefined;
  let chart: uPlot | undefined;
  let chosen = 0;

  function point(index: number): void {
    const found = swept?.points[index];
    if (!found) return;
    chosen = index;
    const error = found.errorUlp === null ? "" : `, an error of ${ulps(found.errorUlp)}`;
    fill(
      reading,
      code(`${current().fn.toUpperCase()} ${shown(found.x)}`),
      ` (${found.x.bytes}) gives `,
      code(shown(found.native)),
      error,
    );
  }

  function open(index: number): void {
    const x = swept?.points[index]?.x.bytes;
    if (x) go({ view: "ask", expr: `${current().fn.toUpperCase()} x`, x });
  }

  function zoom(from: number, to: number): void {
    if (!swept) return;
    const { points } = swept;
    const spread = Math.max(0, FEWEST / points.length - (to - from)) / 2;
    const end = (place: number) => {
      // A single point has no width to go by, so it is given a little.
      const only = points.length === 1 ? (place - 0.5) * (inputAt(points, 0) * 1e-9 || 1) : 0;
      const x = Math.max(-LARGEST, Math.min(inputAt(points, place) + only, LARGEST));
      return decimal(Math.abs(x) < SMALLEST ? 0 : x);
    };
    go({ from: end(from - spread), to: end(to + spread) });
  }

  function zoomIn(): void {
    const place = chosen / Math.max(1, (swept?.points.length ?? 0) - 1);
    zoom(place * 0.9, place * 0.9 + 0.1);
  }

  function move(by: number): void {
    if (!swept || !chart) return;
    const index = Math.max(0, Math.min(chosen + by, swept.points.length - 1));
    chart.setCursor({ left: chart.valToPos(chart.data[0][index] ?? 0, "x"), top: 1 }, false);
    point(index);
  }

  const zoomOut = () => zoom(-4.5, 5.5);
  frame.onkeydown = (event) => {
    const stride = event.shiftKey ? 40 : 1;
    const actions: Record<string, () => void> = {
      ArrowLeft: () => move(-stride),
      ArrowRight: () => move(stride),
      Enter: () => open(chosen),
      "+": zoomIn,
      "=": zoomIn,
      "-": zoomOut,
    };
    const action = event.ctrlKey || event.metaKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  };

  function draw(): void {
    chart?.destroy();
    chart = swept && frame.clientWidth ? plot(frame, swept, { point, open, zoom }) : undefined;
  }

  const stop = button("Stop", () => {
    engine.stop();
    stop.disabled = true;
  });
  const engine = new Engine("sweep", {
    take(result, _, isOver) {
      const isNew = result.checked === 0 || result.differing.length !== swept?.differing.length;
      [swept, stop.disabled, body.hidden] = [result, isOver, false];
      fill(trouble);
      fill(status, ...summary(result));
      if (isNew) draw();
      if (result.checked === 0) point(result.points.length >> 1);
    },
    fail(found) {
      [swept, body.hidden] = [undefined, true];
      fill(trouble, problem(found));
    },
  });
  new ResizeObserver(() => frame.clientWidth !== chart?.width && draw()).observe(frame);
  matchMedia("(prefers-color-scheme: dark)").onchange = draw;

  const buttons = [
    button("Zoom in", zoomIn),
    button("Zoom out", zoomOut),
    button("◀ Left", () => zoom(-0.5, 0.5)),
    button("Right ▶", () => zoom(0.5, 1.5)),
    stop,
  ];
  const body = el(
    "div",
    { hidden: true },
    frame,
    reading,
    el("div", { className: "controls" }, ...buttons),
    status,
    el("p", { className: "quiet" }, HELP),
  );
  const controls = el(
    "div",
    { className: "controls" },
    functionField(),
    field("from", "from"),
    field("to", "to"),
  );
  return {
    element: el("div", {}, controls, trouble, body),
    show: whenChanged(["fn", "from", "to", "rom", "page"], (state) => engine.request(state)),
  };
}

function summary({
  points,
  checked,
  differing,
  everyValue,
}: Swept): (string | HTMLElement | false)[] {
  const unmeasured = points.filter(({ errorUlp }) => errorUlp === null).length;
  return [
    everyValue && "Every five-byte value in this range has its own dot. ",
    `The dots are the model's, and the ROM has confirmed ${grouped(checked - differing.length)} of the ${grouped(points.length)}. `,
    differing.length > 0 &&
      verdict(false, `It differs on ${grouped(differing.length)}, which are red. `),
    unmeasured > 0 &&
      `The ${counted(unmeasured, "grey dot")} at the top had a report, or no error to measure.`,
  ];
}
