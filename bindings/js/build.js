// Builds dist/index.js, one ES module with the WebAssembly inside it, and its types.
// Everything that is said goes to standard error, since `npm pack` prints the package's name.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const TARGET = "wasm32-unknown-unknown";
const ADVICE = `Rust's ${TARGET} target is needed. Get it in one of these ways:
  rustup target add ${TARGET}
  apt-get install rustc-web cargo-web rust-web-src lld-19    (on Debian)`;

process.chdir(dirname(fileURLToPath(import.meta.url)));

function run(program, words, env = {}) {
  execFileSync(program, words, { stdio: ["ignore", 2, 2], env: { ...process.env, ...env } });
}

/** What `rustc --print` says, or nothing if there is no such program. */
function ask(rustc, ...words) {
  try {
    return execFileSync(rustc, ["--print", ...words], { encoding: "utf8", stdio: "pipe" }).trim();
  } catch {
    return "";
  }
}

/** Compiles with the target if it is installed, and otherwise from Debian's source of it. */
function compile() {
  const words = [
    "build",
    "--locked",
    "--release",
    "--target",
    TARGET,
    "--target-dir",
    "target/wasm",
  ];
  const source = join(ask("/usr/bin/rustc", "sysroot"), "lib/rustlib/src/rust/library");
  if (existsSync(ask("rustc", "target-libdir", "--target", TARGET))) {
    run("cargo", words);
  } else if (existsSync(source) && existsSync("/usr/bin/wasm-ld-19")) {
    run("/usr/bin/cargo", [...words, "-Zbuild-std=std,panic_abort"], {
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-19",
    });
  } else {
    console.error(ADVICE);
    process.exit(1);
  }
  return `target/wasm/${TARGET}/release/core_js.wasm`;
}

const glue = ["run", "--locked", "--package", "spectrum-sin-glue", "--example", "glue"];
const compiled = compile();
run("cargo", [...glue, compiled, "target/generated"]);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  bundle: true,
  format: "esm",
  target: "es2022",
  define: { WASM: JSON.stringify(readFileSync("target/generated/core_bg.wasm", "base64")) },
  banner: { js: `/*! ${readFileSync("NOTICE", "utf8")}*/` },
});
run(process.execPath, ["node_modules/typescript/bin/tsc"]);
