// The page: four views of one state.

import { button, el, fill, type View } from "./dom";
import { acceptDrops } from "./files";
import { current, go, onChange, type State } from "./link";
import { romLine } from "./rom";
import { ask } from "./views/ask";
import { run } from "./views/run";
import { sweep } from "./views/sweep";
import { watch } from "./views/watch";

const find = (selector: string) => document.querySelector<HTMLElement>(selector) ?? el("div");

const views = Object.entries<View>({ Ask: ask(), Watch: watch(), Sweep: sweep(), Run: run() }).map(
  ([title, view]) => {
    const name = title.toLowerCase();
    view.element.id = name;
    return { name, view, tab: button(title, () => go({ view: name })) };
  },
);
const showRom = romLine(find("#rom"));

function show(state: State): void {
  const chosen = views.find(({ name }) => name === state.view) ?? views[0];
  for (const each of views) {
    each.view.element.hidden = each !== chosen;
    each.tab.ariaCurrent = each === chosen ? "page" : null;
  }
  showRom(state);
  chosen?.view.show(state);
}

fill(find("nav"), ...views.map(({ tab }) => tab));
fill(find("main"), ...views.map(({ view }) => view.element));
onChange(show);
show(current());
acceptDrops();
