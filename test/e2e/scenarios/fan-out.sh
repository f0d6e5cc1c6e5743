# shellcheck shell=bash
# The shipped example, spread over four pods, gives the same bytes as `run` on one machine.
: "${bucket:?}" "${example:?}"

workflow=$(submit --input s3://lab/example.parquet --output s3://lab/fan-out --shards 4)
ends "$workflow" Succeeded
expect "the fit pods" "$(query "$workflow" 'pods("fit") | map(.phase) | join(" ")')" "Succeeded Succeeded Succeeded Succeeded"
same_as_run "$bucket/fan-out" "$example"

no_pods_left() { [[ $(kubectl get pods --selector "workflows.argoproj.io/workflow=$workflow" --output json | jq '.items | length') == 0 ]]; }
await no_pods_left
note "$(query "$workflow" 'nodes("analyze")[0].outputs | values_of | "\(.subsets) subsets, \(.strata) strata"')," \
  "in $(query "$workflow" '.status | (.finishedAt | fromdate) - (.startedAt | fromdate)') s"
