# shellcheck shell=bash
# What an operator sets: placement, labels, quantities, an exit hook, metrics and a dry run.
: "${work:?}" "${bucket:?}"

kubectl apply --filename test/e2e/config/hook.yaml
kubectl label node node capacity=spot
release operated --set exitHook.workflowTemplate=notices --set exitHook.template=notify --set commonLabels.team=genomics \
  --set placement.fit.nodeSelector.capacity=spot --set cleanUp.pods=OnWorkflowCompletion --set resources.merge.cpu=400m
planted 1 200 >"$work/planted.csv"
upload "$work/planted.csv" planted.csv
start() { submit --template operated --input s3://lab/planted.csv "$@"; }
notice='nodes("notify")[0].inputs | values_of | [.status, .failure, .new_findings]'

workflow=$(start --output s3://lab/operated --versioned --prepare-cpu 500m --label project=a)
# pod_of STEP FILTER prints something of a step's pod, and fails until there is one.
pod_of() { kubectl get pods --selector "workflows.argoproj.io/workflow=$workflow" --output json |
  jq --exit-status --compact-output ".items[] | select(.metadata.name | contains(\"-$1-pod-\")) | $2"; }
pause=0.3 await pod_of merge .spec
settings='[.spec.nodeSelector.capacity, .metadata.labels.team, (.spec.containers[] | select(.name == "main").resources.limits.cpu)]'
expect "the pods' settings" "$(for step in prepare fit merge; do pod_of "$step" "$settings"; done | xargs)" \
  '[null,genomics,500m] [spot,genomics,450m] [null,genomics,400m]'
expect "the threads of a pod with one core or less" "$(kubectl logs "$(pod_of fit .metadata.name | xargs)" | grep --only-matching --extended-regexp 'threads[^0-9]+[0-9]+' | tr -dc 0-9)" 1
ends "$workflow" Succeeded
expect "the workflow's labels" "$(query "$workflow" '.metadata.labels | [.team, .project]')" '["genomics","a"]'
version=$(latest "$bucket/operated")
expect "the outputs" "$(query "$workflow" 'nodes("analyze")[0].outputs | values_of | [.supported, .findings, .report]')" \
  "$(jq --compact-output '[(.summary | .supported, .finding_count | tostring), "s3://lab/operated/\(.fingerprint)/report.html"]' "$version/manifest.json")"
expect "the hook's parameters" "$(query "$workflow" "$notice")" '["Succeeded","","1"]'

dry=$(start --output s3://lab/dry --dry-run)
# The workflow command would refuse this.
wrong=$(sggm-step workflow --template operated --input s3://lab/planted.csv --output s3://lab/wrong --prepare-cpu 77 | sed 's/"77"/many/' | create)
ends "$dry" Succeeded
[[ ! -e $bucket/dry ]] || fail "the dry run wrote something"
expect "the pods of the dry run" "$(query "$dry" '[.status.nodes[] | select(.type == "Pod").templateName]')" '["prepare-pod"]'
holds "$dry" 'nodes("analyze")[0].outputs | values_of.estimate | contains("of CPU time")'
ends "$wrong" Failed
expect "the attempts with a wrong cpu" "$(query "$wrong" 'pods("prepare") | length')" 1
holds "$wrong" "$notice"' | .[0] == "Failed" and (.[1] | contains("cpu many"))'

metric() { series "sggm_step_$1" 'template="operated"' "$2"; }
expect "the metrics" "$(metric runs_total Succeeded) $(metric runs_total Failed) $(metric run_duration_seconds_count Succeeded)" "2 1 2"
expect "the metrics of findings" "$(metric findings s3://lab/) $(metric new_findings_total lab)" "1 1"
# The alert rules rest on these of Argo's own.
expect "Argo's metrics" "$(series is_leader) $(series workflowtemplate_triggered_total 'name="operated"' 'namespace="lab"' 'phase="Failed"')" "1 1"
(($(series total_count 'namespace="lab"' 'phase="Failed"') > 0))
for workflow in "$workflow" "$dry" "$wrong"; do
  expect "the errors of the metrics of $workflow" "$(query "$workflow" '.status.conditions | map(select(.type == "MetricsError"))')" '[]'
done
helm uninstall operated
