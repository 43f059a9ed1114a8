#!/usr/bin/env bash
# Guards the hot loops of evaluation against a regression.
#
#   benches/compare.sh save    before a change: records the baseline
#   benches/compare.sh check   after it: fails if a hot loop is more than 15% slower, twice in a row
set -euo pipefail
cd "$(dirname "$0")/.."
filter=${2:-hot}
bench() { cargo bench --bench evaluate -- --color never --noise-threshold 0.15 "$@" "$filter"; }

case ${1:-} in
save) bench --save-baseline saved ;;
check)
    for _ in 1 2; do
        report=$(bench --baseline saved)
        echo "$report"
        grep -q 'has regressed' <<<"$report" || exit 0
    done
    echo "a hot loop has regressed" >&2
    exit 1
    ;;
*)
    echo "usage: $0 save|check [FILTER]" >&2
    exit 2
    ;;
esac
