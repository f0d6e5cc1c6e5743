# shellcheck shell=bash
# A CronWorkflow starts runs, for one dataset or for a prefix, and its second run searches nothing.
# Once its input has grown, it says what changed.
: "${bucket:?}" "${work:?}"

odd=$'deep/it\'s "b" & $(AWS_REGION).csv'
upload examples/marks.csv nightly/a.csv
upload examples/marks.csv "nightly/$odd"
planted 1 200 >"$work/small.csv"
planted 1 500 >"$work/large.csv"
upload "$work/small.csv" growing.csv
upload README.md nightly/README.md

schedule=(--set cron.enabled=true --set cron.suspend=true --set 'cron.schedules={@every 20s}' --set cron.parameters.gamma=0)
release one "${schedule[@]}" --set cron.input=s3://lab/growing.csv --set cron.output=s3://lab/cron-one
release all # and so the next is an upgrade, which refers to the template
release all "${schedule[@]}" --set cron.prefix=s3://lab/nightly --set cron.output=s3://lab/cron-all

declare -A first second
for name in one all; do first[$name]=$(scheduled_run "$name"); done
for name in one all; do
  ends "${first[$name]}" Succeeded
  second[$name]=$(scheduled_run "$name" "${first[$name]}")
done
for name in one all; do ends "${second[$name]}" Succeeded; done

expect "the pods of the second runs" "$(pods_of "${second[one]}"), $(pods_of "${second[all]}")" "merge prepare, batch tally"
outputs='pods("merge") | map(.outputs | values_of | del(.new_findings))'
expect "the outputs of the second run" "$(query "${second[one]}" "$outputs")" "$(query "${first[one]}" "$outputs")"
expect "the news of the second run" "$(outputs_of "${second[one]}" analyze new_findings)" 0
expect "the sums of the second run" "$(outputs_of "${second[all]}" analyze-prefix findings new_findings)" "$(outputs_of "${first[all]}" analyze-prefix findings) 0"
expect "the searches for one dataset" "$(query "${first[one]}" 'pods("fit") | length')" 1
expect "the searches for the prefix" "$(query "${first[all]}" 'pods("fit") | length')" 2
expect "the findings under the prefix" "$(query "${first[all]}" 'nodes("analyze-prefix")[0].outputs | values_of.findings')" \
  "$(query "${first[all]}" 'nodes("stages") | map(select(.type == "Steps").outputs | values_of.findings | tonumber) | add')"
expect "the news of the first run" "$(outputs_of "${first[one]}" analyze new_findings)" 1
earlier=$(latest "$bucket/cron-one")
same_as_run "$earlier" "$work/small.csv" --gamma 0
for output in cron-all/a.csv "cron-all/$odd"; do
  same_as_run "$(latest "$bucket/$output")" examples/marks.csv --gamma 0
done

success=$(series sggm_step_last_success_timestamp_seconds 'template="one"' 'scheduled="true"')
((success <= EPOCHSECONDS && success >= $(query "${second[one]}" '.status.startedAt | fromdate'))) || fail "the last success was at $success"

cp --archive "$earlier" "$work/earlier"
upload "$work/large.csv" growing.csv
grown=$(scheduled_run one "${second[one]}")
ends "$grown" Succeeded

version=$(latest "$bucket/cron-one")
same_as_run "$version" "$work/large.csv" --gamma 0
expect "the parameter new_findings" "$(outputs_of "$grown" analyze new_findings)" 1
expect "the summary's first line" "$(jq --raw-output .summary.changes "$version/manifest.json")" \
  "300 samples added; 1 new finding, 0 lost; 1 of 1 earlier finding holds in the added samples"
expect "the changed findings" "$(awk '$1 == "finding" { print $3, $4, $5, $6 }' "$version/changes.tsv")" $'A2 B2 C2 new\nA1 B1 C1 kept'
expect "the versions in index.html" "$(grep --only-matching --extended-regexp '[0-9a-f]{16}/report.html' "$bucket/cron-one/index.html" | sort --unique | wc -l)" 2
diff --recursive "$work/earlier" "$earlier"
helm uninstall one all
