// Files that are chosen or dropped.

import { encode } from "./base64";
import { button, el } from "./dom";
import { go } from "./link";

/** One byte more than any file that is accepted, so that a larger one is refused for its size. */
const MOST = (8 << 20) + 1;
const ROM_SIZES = [0x4000, 0x6000, 0x8000, 0x10000];

async function read(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, MOST).arrayBuffer());
}

export async function openRom(file: File): Promise<void> {
  // A link cannot hold an empty file, so that is passed on as one byte, which is refused as well.
  go({ rom: encode(await read(file)) || "AA", page: "" });
}

/** Plain text goes into the box, where it can be changed. Anything else is kept as it is. */
export async function openProgram(file: File): Promise<void> {
  const bytes = await read(file);
  const text = new TextDecoder().decode(bytes);
  const isText = bytes.length < 1 << 18 && !/[^\P{Cc}\t\r\n]|\uFFFD/u.test(text);
  const source = isText
    ? { listing: text.replace(/\r\n?/g, "\n"), tape: "", name: "" }
    : { tape: encode(bytes), name: file.name };
  go({ view: "run", program: "", ...source });
  dispatchEvent(new Event("run"));
}

export function chooser(label: string, open: (file: File) => void): HTMLElement {
  const input = el("input", { type: "file", hidden: true, ariaLabel: label });
  input.onchange = () => {
    for (const file of input.files ?? []) open(file);
    input.value = "";
  };
  return el(
    "span",
    {},
    button(label, () => input.click()),
    input,
  );
}

/** Lets a file be dropped anywhere. Its name, or else its size, tells a ROM from a program. */
export function acceptDrops(): void {
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    for (const file of event.dataTransfer?.files ?? []) {
      event.preventDefault();
      const isProgram = /\.(tap|tzx|bas|txt)$/i.test(file.name);
      const isRom = /\.rom$/i.test(file.name) || (!isProgram && ROM_SIZES.includes(file.size));
      (isRom ? openRom : openProgram)(file);
    }
  });
}
