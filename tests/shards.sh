#!/usr/bin/env bash
# scripts/shards: a whole run, a resumed one, and one with mismatches. It needs GNU parallel, so
# .ci/run runs it and `cargo test` does not. SPECTRUM_SIN names the binary.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

expect() {
    [[ $2 == "$3" ]] || { echo "$1: expected '$2', found '$3'" >&2 && exit 1; }
}
status() { "$@" >/dev/null 2>&1 && echo 0 || echo $?; }

survey=(survey --from 1 --to 1.001)
whole=$("$SPECTRUM_SIN" "${survey[@]}")
expect "four shards" "$whole" "$(scripts/shards 4 "$work/a run" --jobs 2 -- "${survey[@]}")"

# Lose shard 2. Only it is run again.
awk '$1 != 2' "$work/a run/joblog" >"$work/log" && mv "$work/log" "$work/a run/joblog"
rm "$work/a run/shard-2"
expect "resumed" "$whole" "$(scripts/shards 4 "$work/a run" -- "${survey[@]}")"
expect "the last of four jobs" "2" "$(awk 'END { print NR == 5 ? $1 : "none" }' "$work/a run/joblog")"
expect "another run in the folder" 2 "$(status scripts/shards 4 "$work/a run" -- verify)"
expect "a shard that fails" 2 "$(status scripts/shards 2 "$work/bad" -- survey --from 1 --to 0)"

"$SPECTRUM_SIN" rom --export "$work/x.rom" >/dev/null
printf '\0' | dd of="$work/x.rom" bs=1 seek=$((0x37D6)) conv=notrunc 2>/dev/null
expect "mismatches" 1 "$(status scripts/shards 3 "$work/x" -- verify --samples 999 --rom "$work/x.rom")"
echo "scripts/shards works"
