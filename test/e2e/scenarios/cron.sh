# shellcheck shell=bash
# A CronWorkflow starts runs, for one dataset or for a prefix, and its second run searches nothing.
: "${bucket:?}"

odd=$'deep/it\'s "b" & $(AWS_REGION).csv'
upload examples/marks.csv nightly/a.csv
upload examples/marks.csv "nightly/$odd"
upload README.md nightly/README.md

schedule=(--set cron.enabled=true --set 'cron.schedules={@every 5s}' --set cron.parameters.gamma=0)
release one "${schedule[@]}" --set cron.input=s3://lab/nightly/a.csv --set cron.output=s3://lab/cron-one
release all # and so the next is an upgrade, which refers to the template
release all "${schedule[@]}" --set cron.prefix=s3://lab/nightly --set cron.output=s3://lab/cron-all

# Each run is taken note of as it appears, because the history keeps only three.
declare -A first second
has_two_runs() {
  local name runs
  for name in one all; do
    [[ -z ${second[$name]-} ]] || continue
    mapfile -t runs < <(kubectl get workflows --selector "workflows.argoproj.io/cron-workflow=$name" --output name | cut -d/ -f2 | sort)
    ((${#runs[@]} >= 2)) || continue
    kubectl patch cronworkflow "$name" --type merge --patch '{"spec": {"suspend": true}}' || continue
    first[$name]=${runs[0]} second[$name]=${runs[1]}
  done
  [[ -n ${second[one]-} && -n ${second[all]-} ]]
}
await has_two_runs

for name in one all; do
  ends "${first[$name]}" Succeeded
  ends "${second[$name]}" Succeeded
  expect "the searches of the second run of $name" "$(query "${second[$name]}" 'pods("fit") | length')" 0
  outputs='pods("merge") | map(.outputs | values_of)'
  expect "the outputs of the second run of $name" "$(query "${second[$name]}" "$outputs")" "$(query "${first[$name]}" "$outputs")"
done
expect "the searches for one dataset" "$(query "${first[one]}" 'pods("fit") | length')" 1
expect "the searches for the prefix" "$(query "${first[all]}" 'pods("fit") | length')" 2
for output in cron-one cron-all/a.csv "cron-all/$odd"; do
  same_as_run "$(latest "$bucket/$output")" examples/marks.csv --gamma 0
done
helm uninstall one all
