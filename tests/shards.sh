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

# Lose shard 2, and cut shard 3 short. Only those are run again.
rm "$work/a run/shard-2"
truncate --size 500 "$work/a run/shard-3"
expect "resumed" "$whole" "$(scripts/shards 4 "$work/a run" -- "${survey[@]}" --plot "$work/a.svg")"
expect "jobs run" 6 "$(grep -c -- --shard "$work/a run/joblog")"
expect "the whole run's picture" 1 "$(grep -c '2,147,485 values' "$work/a.svg")"
expect "a flag of the other command" 2 "$(status scripts/shards 2 "$work/p" -- verify --plot a.svg)"
expect "another run in the folder" 2 "$(status scripts/shards 4 "$work/a run" -- verify)"
expect "a shard that fails" 2 "$(status scripts/shards 2 "$work/bad" -- survey --from 1 --to 0)"

"$SPECTRUM_SIN" rom --export "$work/x.rom" >/dev/null
printf '\0' | dd of="$work/x.rom" bs=1 seek=$((0x37D6)) conv=notrunc 2>/dev/null
verify=(verify --samples 999 --rom "$work/x.rom")
expect "mismatches" 1 \
    "$(status scripts/shards 3 "$work/x" -- "${verify[@]}" --junit="$work/x.xml" -o "$work/x.json")"
expect "the whole run's JUnit" 1 "$(grep -c 'message=".* in 999 inputs"' "$work/x.xml")"
expect "the whole run's output" "$(<"$work/x/report.json")" "$(<"$work/x.json")"
echo "scripts/shards works"
