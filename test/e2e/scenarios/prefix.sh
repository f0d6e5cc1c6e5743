# shellcheck shell=bash
# Under a prefix a corrupt file costs only itself: the hook gets the news of the others, and the bad one's name.
# A backlog is worked off in batches, current datasets get no pod, and a prefix without datasets is no failure.
: "${work:?}" "${bucket:?}" "${example:?}"

kubectl apply --filename test/e2e/config/hook.yaml
release lot --set exitHook.workflowTemplate=notices --set exitHook.template=notify-prefix
head --bytes 20000 "$example" >"$work/cut.parquet"
planted 1 200 >"$work/planted.csv"
upload "$work/cut.parquet" lot/a-cut.parquet
for name in b c d; do upload "$work/planted.csv" "lot/$name.csv"; done

# start FOLDER [PARAMETER VALUE]...
start() {
  sggm-step workflow --template lot --input "s3://lab/$1" --output "s3://lab/$1-results" --versioned |
    kubectl create --filename - --dry-run=client --output json |
    jq '.spec.entrypoint = "analyze-prefix" | .spec.arguments.parameters += [$ARGS.positional | _nwise(2) | select(length > 0) | {name: .[0], value: .[1]}]' \
      --args "${@:2}" | create
}
notice() { query "$1" 'nodes("notify-prefix")[0].inputs | values_of | [.status, .findings, .new_findings, .waiting_datasets, .failed_datasets, .failed_names] | join(" ")'; }

# Two datasets run at a time, so the third starts only after the first has failed.
workflow=$(start lot batch-size 3)
ends "$workflow" Failed
expect "the first notice" "$(notice "$workflow")" 'Failed 2 2 1 1 ["a-cut.parquet"]'
cause=$(cause_of "$workflow")
[[ $cause == *"1 of 4 datasets failed: a-cut.parquet: prepare: s3://lab/lot/a-cut.parquet"* ]] || fail "the cause is '$cause'"
note "${cause//$'\n'/ }"
same_as_run "$(latest "$bucket/lot-results/c.csv")" "$work/planted.csv"
expect "the metrics of datasets" "$(series sggm_step_waiting_datasets 'template="lot"') $(series sggm_step_failed_datasets 'template="lot"')" "1 1"

workflow=$(start lot allow-failures true)
ends "$workflow" Succeeded
expect "the second notice" "$(notice "$workflow")" 'Succeeded 3 1 0 1 ["a-cut.parquet"]'
expect "the second run's pods" "$(pods_of "$workflow")" "batch fail fit merge prepare prepare tally"

s3_request lab/lot/a-cut.parquet --request DELETE
workflow=$(start lot) dry=$(start lot dry-run true batch-size 1) empty=$(start empty)
ends "$workflow" Succeeded
expect "the third notice" "$(notice "$workflow")" 'Succeeded 3 0 0 0 []'
expect "the third run's pods" "$(pods_of "$workflow")" "batch tally"
ends "$dry" Succeeded
expect "the dry run's pods" "$(pods_of "$dry")" "batch prepare tally"
ends "$empty" Succeeded
expect "the findings of no dataset" "$(outputs_of "$empty" analyze-prefix findings)" 0
helm uninstall lot
