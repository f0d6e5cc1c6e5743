#!/usr/bin/env bash
# PID 1 of the cluster's namespaces: starts everything, then plays each scenario.
# shellcheck source-path=SCRIPTDIR
set -euo pipefail
shopt -s inherit_errexit

[[ $$ == 1 ]] || { echo "only test/e2e/run may start this script" >&2 && exit 2; }
here=$(dirname "${BASH_SOURCE[0]}")
: "${work:?}"
source "$here/lib.sh"
source "$here/images.sh"
source "$here/cluster.sh"

# phase NAME COMMAND... runs a command in a shell that stops at its first error,
# shows its output only if it fails, and sets `status`.
phase() {
  local name=$1 start=$SECONDS
  set +e
  (
    set -eE
    trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
    "${@:2}"
  ) >"$work/phase.log" 2>&1
  status=$?
  set -e
  if ((status == 0)); then
    echo "ok    $name ($((SECONDS - start))s)"
    sed -n 's/^note: /      /p' "$work/phase.log"
  else
    echo "FAIL  $name ($((SECONDS - start))s)"
    tail -n 60 "$work/phase.log"
    diagnose 2>&1 || true
  fi
}

finish() {
  if [[ -n $E2E_HOLD ]]; then
    echo "holding the cluster for $E2E_HOLD seconds; its files are in $work"
    sleep "$E2E_HOLD"
  fi
  exit "$1"
}

isolate
for step in start_runtime build_images start_s3 start_kubernetes install_argo install_chart; do
  phase "${step//_/ }" "$step"
  ((status == 0)) || finish 1
done

passed=0 failed=0
for scenario; do
  phase "$scenario" source "$here/scenarios/$scenario.sh"
  if ((status == 0)); then passed=$((passed + 1)); else failed=$((failed + 1)); fi
done
echo "e2e: $passed passed, $failed failed"
finish $((failed > 0))
