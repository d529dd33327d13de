// The WebAssembly module, which is started as this file is imported.

import * as generated from "../target/generated/core.js";

/** The module's bytes in base 64. The build puts them here. */
declare const WASM: string;

const text = atob(WASM);
const bytes = new Uint8Array(text.length);
for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
generated.initSync({ module: bytes });

/** @internal */
export * from "../target/generated/core.js";
