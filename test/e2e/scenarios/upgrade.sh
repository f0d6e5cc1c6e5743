# shellcheck shell=bash
# The chart and the image of release 1f8dc40 analyse a prefix. After an upgrade that keeps their values,
# the schedule, the hook, the templates' names, their parameters and their outputs work as before.
: "${work:?}" "${bucket:?}"

(cd "$work/1f8dc40" && build_product "$(dpkg --print-architecture)" earlier)
load_image earlier
kubectl apply --filename test/e2e/config/hook.yaml
planted 1 200 >"$work/small.csv"
planted 1 500 >"$work/large.csv"
upload "$work/small.csv" kept/a.csv

helm install kept "$work/1f8dc40/charts/sggm-step" --values test/e2e/config/values.yaml --set image.repository=localhost/earlier \
  --set exitHook.workflowTemplate=notices --set exitHook.template=notify --set commonLabels.team=genomics \
  --set cron.enabled=true --set cron.suspend=true --set 'cron.schedules={@every 20s}' \
  --set cron.prefix=s3://lab/kept --set cron.output=s3://lab/kept-results --set cron.parameters.gamma=0
interface() {
  kubectl get workflowtemplate kept --output json | jq --raw-output '.spec | "argument \(.arguments.parameters[].name)",
    (.templates[] | .name, "\(.name) input \(.inputs.parameters[]?.name)", "\(.name) output \(.outputs.parameters[]?.name)")' | sort
}
interface >"$work/interface"
first=$(scheduled_run kept)
ends "$first" Succeeded
earlier=$(latest "$bucket/kept-results/a.csv")
cp --archive "$earlier" "$work/kept"

helm upgrade kept charts/sggm-step --reuse-values --set image.repository=localhost/sggm-step
expect "what the templates have lost" "$(comm -23 "$work/interface" <(interface))" ""
upload "$work/large.csv" kept/a.csv
second=$(scheduled_run kept "$first")
ends "$second" Succeeded
version=$(latest "$bucket/kept-results/a.csv")
same_as_run "$version" "$work/large.csv" --gamma 0
diff --recursive "$work/kept" "$earlier"
expect "the outputs" "$(outputs_of "$first" analyze-prefix findings new_findings), $(outputs_of "$second" analyze-prefix findings new_findings)" "1 1, 2 1"
expect "the hook's parameters" "$(query "$second" 'nodes("notify")[0].inputs | values_of | [.status, .failure, .new_findings]')" '["Succeeded","","1"]'
expect "the workflow's label" "$(query "$second" .metadata.labels.team)" genomics

# A pipeline that was written against the earlier chart.
workflow=$(kubectl create --filename "$work/1f8dc40/workflows/examples/caller.yaml" --dry-run=client --output json |
  jq '(.. | .templateRef? // empty).name = "kept"
    | .spec.arguments.parameters = [{name: "input", value: "s3://lab/example.parquet"}, {name: "output", value: "s3://lab/kept-caller"}]' | create)
listing=$(kubectl create --filename - --output 'jsonpath={.metadata.name}' <<'YAML'
apiVersion: argoproj.io/v1alpha1
kind: Workflow
metadata: {generateName: listing-}
spec:
  entrypoint: main
  templates:
    - name: main
      steps:
        - - name: list
            templateRef: {name: kept, template: datasets}
            arguments:
              parameters:
                - {name: input, value: "s3://lab/kept"}
                - {name: output, value: "s3://lab/kept-results"}
                - {name: suffixes, value: .csv}
                - {name: event, value: ""}
                - {name: cpu, value: "0.5"}
                - {name: memory-mib, value: "256"}
YAML
)
ends "$workflow" Succeeded
expect "the caller's subsets" "$(query "$workflow" 'nodes("next")[0].inputs | values_of.subsets')" "$(tail -n +2 "$bucket/kept-caller/scores.tsv" | wc -l)"
ends "$listing" Succeeded
expect "the listed datasets" "$(outputs_of "$listing" datasets datasets)" '["a.csv"]'
helm uninstall kept
