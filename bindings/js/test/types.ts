// This is only compiled, against the installed package, to show that its types serve.

import * as zx from "spectrum-sin";

export const bytes: Uint8Array = zx.sin(zx.add(zx.typed("0.5"), 1)).toBytes();
export const calls: zx.Finding[] = zx.run("10 STOP", {
  rom: new zx.Calculator(),
}).closeCallExamples;

// @ts-expect-error Text has to go through typed or parse.
zx.sin("0.5");
