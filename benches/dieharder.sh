#!/usr/bin/env bash
# Times `gate` and `dieharder -a` on the same piped streams. dieharder stops at its first FAILED or after SECONDS.
# Usage: benches/dieharder.sh [PROGRAM [SECONDS]]
set -u
program="${1:-target/release/prng-bench}"
limit="${2:-120}"

echo "| generator | \`gate\` | \`dieharder -a\` |"
echo "|---|---|---|"
for generator in r250 r4423 lfg:add:24:55 go-math-rand drand48 xorshift128; do
  SECONDS=0
  verdict="$("$program" emit --gen "$generator" | "$program" gate --gen stdin32 | sed -n 's/^== Gate: //p')"
  ours="$verdict in $SECONDS s"

  SECONDS=0 results=0 theirs=""
  while IFS='|' read -r test _ _ _ _ assessment; do
    case "$assessment" in
      *FAILED*) theirs="\`${test// /}\` fails after $SECONDS s" && break ;;
      *PASSED* | *WEAK*) results=$((results + 1)) ;;
    esac
  done < <("$program" emit --gen "$generator" | timeout "$limit" stdbuf -oL dieharder -g 200 -a)
  # After a failure dieharder ends at its next line, and must not compete with the next timing.
  wait $!
  echo "| \`$generator\` | $ours | ${theirs:-no failure in $results results and $limit s} |"
done
