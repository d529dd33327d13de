# shellcheck shell=bash
# What the scripts of .ci/ and scripts/ have in common. They are run from the repository's root.

step() {
    printf '\n== %s\n' "$*"
    "$@"
}

as_root() { if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi; }

# Installs those of these Debian packages that are missing.
need() {
    local package missing=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *' installed' ]] || missing+=("$package")
    done
    if ((${#missing[@]})); then
        step as_root apt-get update -qq
        step as_root apt-get install -y -qq --no-install-recommends "${missing[@]}"
    fi
}

# Gets Rust's WebAssembly target from Debian where that has it, and otherwise from rustup.
need_wasm() {
    if [[ -d $(rustc --print target-libdir --target wasm32-unknown-unknown) ]]; then
        return
    elif grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; then
        need rustc-web cargo-web rust-web-src lld-19
    else
        step rustup target add wasm32-unknown-unknown
    fi
}

# Puts actionlint in the bin/ of the folder that is named. Debian has no package of it.
get_actionlint() {
    if command -v micromamba >/dev/null; then
        micromamba create --yes --quiet --prefix "$1" --channel conda-forge actionlint
    else
        GOBIN=$1/bin go install github.com/rhysd/actionlint/cmd/actionlint@latest
    fi
}

# The lints of the Rust in a package of bindings/.
lint_rust() {
    step cargo fmt --check --manifest-path "$1/Cargo.toml"
    step cargo clippy --locked --workspace --all-targets --manifest-path "$1/Cargo.toml" -- -D warnings
}

# Sets $work to a folder outside the checkout, which is removed at the end.
make_work() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
}
