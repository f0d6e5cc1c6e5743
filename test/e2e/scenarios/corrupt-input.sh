# shellcheck shell=bash
# A corrupt input fails once and says why.
: "${work:?}" "${bucket:?}" "${example:?}"

head --bytes 20000 "$example" >"$work/cut.parquet"
upload "$work/cut.parquet" mixed/a-cut.parquet
workflow=$(submit --input s3://lab/mixed/a-cut.parquet --output s3://lab/corrupt)
ends "$workflow" Failed
expect "the exit codes of all steps" "$(query "$workflow" '[pods("prepare", "fit", "merge")[].outputs.exitCode]')" '["3"]'
[[ ! -e $bucket/corrupt/manifest.json ]] || fail "the failed run left a manifest"

cause=$(sggm-step run --input "$work/cut.parquet" --output "$work/cut" 2>&1 | tail -n 1 || true)
cause=${cause#sggm-step: }
cause=${cause//$work\/cut.parquet/s3://lab/mixed/a-cut.parquet}
for message in "$(query "$workflow" 'pods("prepare")[0].message')" "$(cause_of "$workflow")"; do
  [[ $message == *"$cause"* && $message == *a-cut.parquet* ]] || fail "a message is '$message', but the command says '$cause'"
done
note "${message//$'\n'/ }"

# A retry rule of the whole workflow applies once, however deep the templates are.
workflow=$(submit_with 'retryStrategy: {limit: 1}' --input s3://lab/mixed/a-cut.parquet --output s3://lab/corrupt)
ends "$workflow" Failed
expect "the attempts" "$(query "$workflow" 'pods("prepare") | length')" 2
