// All that the page shows follows from one state, which is kept in its address.

const DEFAULTS = {
  view: "ask",
  /** Ask: the expression. */
  expr: "SIN .5",
  /** Ask and Watch: the value of x. */
  x: "0.5",
  /** Watch and Sweep: the function. */
  fn: "sin",
  /** Watch: the step that is shown, from 0. */
  step: "0",
  /** Sweep: the ends of the range. */
  from: "0",
  to: "pi/2",
  /** Run: the text of a program, and the answers to its INPUTs. */
  listing: "10 FOR i=0 TO 1 STEP .1\n20 PRINT i\n30 NEXT i",
  input: "",
  /** Run: a file in place of the listing, in base 64, its name, and the program chosen on it. */
  tape: "",
  name: "",
  program: "",
  /** A ROM image in base 64, and the page chosen in it. */
  rom: "",
  page: "",
};

export type State = typeof DEFAULTS;
export type Key = keyof State;

/** These go after the #, which is never sent to a server and so may be long. */
const LONG: Key[] = ["listing", "input", "tape", "rom"];
/** The most characters of one value that are put in the address. */
const LONGEST = 500_000;
/** Browsers refuse many changes of address in a short time, so they wait this many milliseconds. */
const PAUSE = 200;

const listeners: ((state: State) => void)[] = [];
let state = read();
let timer = 0;

export function current(): State {
  return state;
}

export function onChange(listener: (state: State) => void): void {
  listeners.push(listener);
}

/** Changes the state in place, as typing does. */
export function edit(change: Partial<State>): void {
  show({ ...state, ...change });
  timer = setTimeout(() => history.replaceState(oversized(), "", address(state)), PAUSE);
}

/** Moves to a new state, from which the browser's Back button returns. */
export function go(change: Partial<State>): void {
  history.replaceState(oversized(), "", address(state));
  show({ ...state, ...change });
  history.pushState(oversized(), "", address(state));
}

export function fitsInLink(value: string): boolean {
  return value.length <= LONGEST;
}

/** What is too long for the address is kept in the browser's history, so that Back still finds it. */
function oversized(): Partial<State> {
  return Object.fromEntries(Object.entries(state).filter(([, value]) => !fitsInLink(value)));
}

function show(next: State): void {
  clearTimeout(timer);
  state = next;
  for (const listener of listeners) listener(state);
}

function address(state: State): string {
  const keys = (Object.keys(DEFAULTS) as Key[]).filter(
    (key) => state[key] !== DEFAULTS[key] && fitsInLink(state[key]),
  );
  const part = (mark: string, keys: Key[]) => {
    const text = new URLSearchParams(keys.map((key) => [key, state[key]])).toString();
    return text && mark + text.replaceAll("+", "%20");
  };
  const [short, long] = [
    keys.filter((key) => !LONG.includes(key)),
    keys.filter((key) => LONG.includes(key)),
  ];
  return location.href.replace(/[?#].*/, "") + part("?", short) + part("#", long);
}

function read(): State {
  const found = { ...DEFAULTS };
  for (const text of [location.search, location.hash]) {
    // Someone who writes ?expr=1+2 means a sum. A program that has written a space as + shows it, by
    // writing a sum as %2B or by putting a + where none could stand.
    const isForm = /%2B|\+(AND|OR|[*/^=)]|%2[9AF]|%3[CDE]|%5E)|(BIN|PRINT)\+/i.test(text);
    const items = new URLSearchParams((isForm ? text : text.replaceAll("+", "%2B")).slice(1));
    for (const key of Object.keys(DEFAULTS) as Key[]) found[key] = items.get(key) ?? found[key];
  }
  return { ...found, fn: found.fn.toLowerCase(), ...history.state };
}

addEventListener("popstate", () => show(read()));
