# shellcheck shell=bash
# With every gene as a context, and one in focus, three pods that each read the context genes from S3 give the same bytes as `run` on one machine.
: "${bucket:?}" "${example:?}"

options=(--top 150 --context-genes all --focus 38319_at --programmes 4)
workflow=$(submit --input s3://lab/example.parquet --output s3://lab/context-genes --shards 3 "${options[@]}")
ends "$workflow" Succeeded
expect "the fit pods" "$(query "$workflow" 'pods("fit") | map(.phase) | join(" ")')" "Succeeded Succeeded Succeeded"
same_as_run "$bucket/context-genes" "$example" "${options[@]}"
expect "the context genes" "$(jq '[.context_genes[].genes[]] | length' "$bucket/context-genes/plan.json")" 1000
expect "the rewired genes" "$(query "$workflow" 'nodes("analyze")[0].outputs | values_of | .rewired')" "$(jq '.summary.rewired // 0' "$bucket/context-genes/manifest.json")"
note "$(query "$workflow" 'nodes("analyze")[0].outputs | values_of | "\(.subsets) subsets, \(.findings) findings"')"
