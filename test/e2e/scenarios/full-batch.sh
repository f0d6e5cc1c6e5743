# shellcheck shell=bash
# A batch of the default size fits into Argo's status. It has hundreds of pods, so this runs only when it is named.
: "${work:?}"

planted 1 200 >"$work/planted.csv"
for name in {001..200}; do upload "$work/planted.csv" "backlog/cohort-$name.csv"; done
release backlog --set parallelism.datasets=8 --set resources.prepare.cpu=0.2 --set resources.fit.cpu=0.2 --set resources.merge.cpu=0.2
workflow=$(submit_with 'entrypoint: analyze-prefix' --template backlog --input s3://lab/backlog --output s3://lab/backlog-results --versioned --shards 1)
until holds "$workflow" .status.finishedAt >/dev/null; do sleep 10; done # the workflow's own deadline ends a hang
ends "$workflow" Succeeded
note "$(size_of "$workflow")"
read -r findings waiting < <(jq --raw-output '.[] | select(.templateName == "analyze-prefix").outputs.parameters | from_entries | "\(.findings) \(.waiting_datasets)"' "$work/nodes.json")
((findings > 0 && waiting > 0 && findings + waiting == 200)) || fail "$findings datasets are done, and $waiting wait"
note "$findings datasets"
helm uninstall backlog
