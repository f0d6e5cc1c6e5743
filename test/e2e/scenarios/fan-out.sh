# shellcheck shell=bash
# The shipped example with its sample sheet, spread over four pods, gives the same bytes as `run` on one machine.
: "${bucket:?}" "${example:?}"

sheet=examples/all_leukemia_samples.csv
upload "$sheet" samples.csv
workflow=$(submit --input s3://lab/example.parquet --contexts s3://lab/samples.csv --output s3://lab/fan-out --shards 4)
ends "$workflow" Succeeded
expect "the fit pods" "$(query "$workflow" 'pods("fit") | map(.phase) | join(" ")')" "Succeeded Succeeded Succeeded Succeeded"
same_as_run "$bucket/fan-out" "$example" --contexts "$sheet"
grep --quiet 'lineage is' "$bucket/fan-out/findings.tsv" || fail "no finding has the context lineage"

no_pods_left() { [[ $(kubectl get pods --selector "workflows.argoproj.io/workflow=$workflow" --output json | jq '.items | length') == 0 ]]; }
await no_pods_left
note "$(query "$workflow" 'nodes("analyze")[0].outputs | values_of | "\(.subsets) subsets, \(.strata) strata"')," \
  "in $(query "$workflow" '.status | (.finishedAt | fromdate) - (.startedAt | fromdate)') s"
