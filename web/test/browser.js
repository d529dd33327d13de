// Opens the built page, from disk, in the Chromium that CHROMIUM names or that is on the PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const PAGE = new URL("../dist/index.html", import.meta.url).href;

export function launch() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!executablePath)
    throw new Error("Chromium is needed; install it, or set CHROMIUM to its path");
  return chromium.launch({ executablePath });
}

/** A tape of `10 PRINT .5` for each name, with the nearest number hidden in place of the ROM's. */
export function tape(...names) {
  const line = [0, 10, 10, 0, 0xf5, 0x2e, 0x35, 0x0e, 0x80, 0, 0, 0, 0, 0x0d];
  const block = (...bytes) => [bytes.length + 1, 0, ...bytes, bytes.reduce((a, b) => a ^ b)];
  const header = (name) => block(0, 0, ...Buffer.from(name.padEnd(10)), 14, 0, 0, 0x80, 14, 0);
  return Buffer.from(names.flatMap((name) => [...header(name), ...block(0xff, ...line)]));
}
