# shellcheck shell=bash
# A schedule over 1,000 datasets that were analysed beforehand spends pods only on the three that have changed.
# Analysing them takes minutes, so this runs only when it is named.
: "${work:?}" "${bucket:?}"

export AWS_CA_BUNDLE=$work/pki/ca.crt
planted 1 200 >"$work/small.csv"
planted 1 500 >"$work/large.csv"
for name in {0001..1000}; do upload "$work/small.csv" "thousand/$name.csv"; done
printf '%s\n' {0001..1000} | xargs --max-procs 3 -I @ \
  sggm-step run --quiet --versioned --threads 1 --input s3://lab/thousand/@.csv --output s3://lab/thousand-results/@.csv >/dev/null
release thousand --set cron.enabled=true --set cron.suspend=true --set 'cron.schedules={@every 20s}' \
  --set cron.prefix=s3://lab/thousand --set cron.output=s3://lab/thousand-results

# The first run finds no records, and so reads every dataset.
for name in 0007 0500 1000; do upload "$work/large.csv" "thousand/$name.csv"; done
first=$(scheduled_run thousand)
ends "$first" Succeeded
expect "the first run's pods" "$(pods_of "$first")" "batch fit fit fit merge merge merge prepare prepare prepare tally"
expect "the first run's outputs" "$(outputs_of "$first" analyze-prefix findings new_findings waiting_datasets failed_datasets)" "1003 3 0 0"
same_as_run "$(latest "$bucket/thousand-results/0500.csv")" "$work/large.csv"
note "three changed: $(size_of "$first")"

second=$(scheduled_run thousand "$first")
ends "$second" Succeeded
expect "the second run's pods" "$(pods_of "$second")" "batch tally"
expect "the second run's outputs" "$(outputs_of "$second" analyze-prefix findings new_findings)" "1003 0"
note "none changed: $(size_of "$second")"
helm uninstall thousand
