#!/usr/bin/env bash
# Counts the verdicts of many audits in which both sides are sound. Usage: benches/sound_audits.sh PROGRAM COUNT
# The program prints a skewed result, a discrete one, a rare one, a table of varying length, and two timings.
set -euo pipefail
program="$(realpath "$1")"
folder="$(mktemp -d)"
trap 'rm -rf "$folder"' EXIT
cd "$folder"

cat >sound.f90 <<'END'
real(8) :: u(200)
integer(8) :: start, now, rate
call system_clock(start, rate)
call random_number(u)
print *, 'skewed =', exp(sum(u(:60)) - 30), 'heavy =', 1/(1 - u(61))**2
print *, 'discrete =', int(3*u(62)), 'rare =', count(u(63:70) < 0.01)
do i = 1, 12
  if (u(100 + i) < 0.8) print *, i, -log(1 - u(120 + i))
end do
call cpu_time(spent)
call system_clock(now)
print *, 'spent', spent, 'and', real(now - start)/rate
end
END
gfortran -O2 sound.f90 -o sound
for seed in $(seq "$2"); do
  "$program" audit --seed "$seed" -- ./sound </dev/null | grep '^== ' || true
done | sort | uniq -c
