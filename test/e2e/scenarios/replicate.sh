# shellcheck shell=bash
# The example of a pipeline reaches replicate through templateRef, when there are new findings.
: "${bucket:?}" "${work:?}"

planted 1 200 >"$work/first.csv"
planted 181 500 >"$work/second.csv"
upload "$work/first.csv" first.csv
upload "$work/second.csv" second.csv

workflow=$(kubectl create --filename workflows/examples/replicate.yaml --dry-run=client --output json |
  jq '.spec.arguments.parameters = [{name: "first", value: "s3://lab/first.csv"},
    {name: "second", value: "s3://lab/second.csv"}, {name: "output", value: "s3://lab/cohorts"}]' | create)
ends "$workflow" Succeeded

expect "the outputs" "$(query "$workflow" 'pods("replicate")[0].outputs | values_of | [.results, .tested, .replicated]')" '["s3://lab/cohorts/replication","1","1"]'
expect "the samples, and the shared ones" "$(jq --compact-output '.summary | [.samples, .shared_samples]' "$bucket/cohorts/replication/replication.json")" '[300,20]'
sggm-step replicate --quiet --results "$bucket/cohorts" --input "$work/second.csv" --output "$work/replication" --exclude-shared >/dev/null
cmp "$work/replication/replication.tsv" "$bucket/cohorts/replication/replication.tsv"
