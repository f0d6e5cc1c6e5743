# shellcheck shell=bash
# What the scenarios are written in. The current folder is the repository's root.

: "${work:?}"
host=10.244.0.1 # the node, which also serves S3
s3_endpoint=https://$host:7070
export bucket=$work/s3/lab # the objects of s3://lab, as the server keeps them
export example=examples/all_leukemia.parquet

export KUBECONFIG=$work/kubeconfig
export AWS_EC2_METADATA_DISABLED=true AWS_REGION=us-east-1 AWS_ENDPOINT_URL=$s3_endpoint
export AWS_ACCESS_KEY_ID=e2e-access AWS_SECRET_ACCESS_KEY=e2e-secret
export PATH=$work/bin:$PATH

fail() {
  echo "$*" >&2
  exit 1
}

# note TEXT is shown even when the scenario passes.
note() { echo "note: $*"; }

# expect WHAT GOT WANT
expect() { [[ $2 == "$3" ]] || fail "$1: got '$2', want '$3'"; }

# await COMMAND... repeats a command until it succeeds. The limit only has to end
# a hang, so it is far above what a loaded machine needs.
await() {
  local deadline=$((SECONDS + 480))
  until "$@" >"$work/await.log" 2>&1; do
    ((SECONDS < deadline)) || fail "timed out waiting for: $*"$'\n'"$(tail -n 5 "$work/await.log")"
    sleep "${pause:-1}"
  done
}

# daemon PROGRAM ARGUMENT... starts a server, which lasts as long as the namespace.
daemon() { "$@" >"$work/logs/$1.log" 2>&1 & }

# percent_encode TEXT leaves only letters, digits and -._~/ as they are.
percent_encode() {
  local LC_ALL=C i
  for ((i = 0; i < ${#1}; i++)); do
    case ${1:i:1} in
      [A-Za-z0-9._~/-]) printf %s "${1:i:1}" ;;
      *) printf %%%02X "'${1:i:1}" ;;
    esac
  done
}

# s3_request PATH CURL_OPTION...
s3_request() {
  curl --silent --show-error --fail-with-body --max-time 300 --cacert "$work/pki/ca.crt" \
    --aws-sigv4 "aws:amz:$AWS_REGION:s3" --user "$AWS_ACCESS_KEY_ID:$AWS_SECRET_ACCESS_KEY" \
    --header 'x-amz-content-sha256: UNSIGNED-PAYLOAD' "${@:2}" "$s3_endpoint/$(percent_encode "$1")"
}

# upload FILE KEY
upload() { s3_request "lab/$2" --upload-file "$1"; }

# planted FIRST LAST prints those samples of a cohort in which A1 and B1 are linked where C1 is
# negative. So are A2 and B2 where C2 is, but only from the 201st sample on.
planted() {
  awk -v first="$1" -v last="$2" '
    function uniform() { state = state * 16807 % 2147483647; return state / 2147483647 }
    function normal(  radius) { radius = sqrt(-2 * log(uniform())); return radius * cos(6.2831853 * uniform()) }
    BEGIN {
      state = 20240229
      print "sample,A1,B1,C1,A2,B2,C2"
      for (s = 1; s <= last; s++) {
        row = "patient" s
        for (g = 1; g <= 2; g++) {
          u = normal(); v = normal(); c = normal()
          if (c < 0 && (g == 1 || s > 200)) v = 0.9 * u + 0.436 * v
          row = sprintf("%s,%.4f,%.4f,%.4f", row, c + u, v - c, c)
        }
        if (s >= first) print row
      }
    }'
}

# release NAME HELM_OPTION... installs or upgrades a release of the chart.
release() { helm upgrade --install "$1" charts/sggm-step --values test/e2e/config/values.yaml "${@:2}"; }

# create prints the name of the workflow that it creates from standard input.
create() { kubectl create --filename - --output 'jsonpath={.metadata.name}'; }

# submit FLAG... starts a workflow with the flags of `sggm-step run`.
submit() { sggm-step workflow "$@" | create; }

# submit_with FIELD FLAG... is submit with one more field in the workflow's spec.
submit_with() { { sggm-step workflow "${@:2}" && echo "  $1"; } | create; }

# query WORKFLOW FILTER applies jq to a workflow. `pods("fit")` are the attempts of a step.
query() {
  kubectl get workflow "$1" --output json | jq --raw-output --compact-output "${@:3}" '
    def nodes(name): [.status.nodes[]? | select((.templateName // .templateRef.template) == name and .type != "Retry")] | sort_by(.name);
    def pods(name): nodes(name + "-pod") | map(select(.type == "Pod"));
    def values_of: .parameters | from_entries;
    '"$2"
}

holds() { query "$@" --exit-status; }

# runs_of RELEASE prints the workflows that a release's sensor has started.
runs_of() { kubectl get workflows --output name | cut -d/ -f2 | grep "^$1-event-"; }

# has_runs RELEASE COUNT
has_runs() { (($(runs_of "$1" | wc -l) >= $2)); }

# has_logged SELECTOR TEXT
has_logged() { kubectl logs --selector "$1" --tail -1 | grep "$2"; }

# ends WORKFLOW PHASE waits for a workflow's end, and checks how it ended.
ends() {
  await holds "$1" '.metadata.labels["workflows.argoproj.io/completed"] == "true"'
  expect "the phase of $1" "$(query "$1" .status.phase)" "$2"
}

# cause_of WORKFLOW prints why it failed. Before 3.7.11, Argo leaves that in the message of its last pod.
cause_of() {
  if workflow-controller version --short | grep --quiet --extended-regexp 'v3\.7\.([0-9]|10)\b'; then
    query "$1" 'nodes("fail") | map(select(.type == "Pod")) | max_by(.startedAt).message'
  else
    query "$1" .status.message
  fi
}

# outputs_of WORKFLOW TEMPLATE NAME... prints some output parameters of a template, on one line.
# shellcheck disable=SC2016 # the variables are jq's
outputs_of() { query "$1" 'nodes($name)[0].outputs | values_of | [.[$keys | splits(" ")]] | join(" ")' --arg name "$2" --arg keys "${*:3}"; }

# pods_of WORKFLOW prints the steps that had a pod, such as "batch tally".
pods_of() { query "$1" '[.status.nodes[] | select(.type == "Pod") | .templateName | rtrimstr("-pod")] | sort | join(" ")'; }

# series NAME LABEL... prints the values of those of the controller's metrics that have each label's text.
series() {
  local controller lines label
  controller=$(kubectl get pods --namespace argo-workflows --output 'jsonpath={.items[0].status.podIP}')
  # The controller has a certificate of its own making.
  lines=$(curl --silent --insecure "https://$controller:9090/metrics" | grep "^argo_workflows_$1[{ ]")
  for label in "${@:2}"; do lines=$(grep --fixed-strings "$label" <<<"$lines"); done
  awk '{ printf "%d\n", $NF }' <<<"$lines"
}

# next_run NAME [EARLIER] prints a CronWorkflow's first run after an earlier one, and fails until there is one.
next_run() {
  kubectl get workflows --selector "workflows.argoproj.io/cron-workflow=$1" --output name | cut -d/ -f2 | sort |
    awk -v last="${2-}" '$0 > last && !seen++' | grep .
}

# scheduled_run NAME [EARLIER] lets a suspended CronWorkflow start its next run, and prints the name of that.
scheduled_run() {
  kubectl patch cronworkflow "$1" --type merge --patch '{"spec": {"suspend": false}}' >&2
  await next_run "$@"
  kubectl patch cronworkflow "$1" --type merge --patch '{"spec": {"suspend": true}}' >&2
  next_run "$@"
}

# size_of WORKFLOW describes a finished workflow. Argo packs the nodes of one that passes 1 MiB, and gives up if that is not enough.
size_of() {
  kubectl get workflow "$1" --output json | jq --compact-output . >"$work/workflow.json"
  if jq --exit-status .status.compressedNodes "$work/workflow.json" >/dev/null; then
    jq --raw-output .status.compressedNodes "$work/workflow.json" | base64 --decode | gunzip
  else
    jq .status.nodes "$work/workflow.json"
  fi >"$work/nodes.json"
  echo "$(jq --raw-output '"\(length) nodes, \(map(select(.type == "Pod")) | length) pods"' "$work/nodes.json"),"\
    "$(jq --raw-output '"\(.status | tojson | length) bytes of status, \(.status | (.finishedAt | fromdate) - (.startedAt | fromdate)) s"' "$work/workflow.json")"
}

# same_results A B compares the tables and models in two output folders.
same_results() {
  local table
  (($(wc -l <"$1/edges.tsv") > 1)) || fail "$1 has no edges, so there is nothing to compare"
  for table in {findings,scores,edges,strata}.{tsv,parquet}; do
    cmp "$1/$table" "$2/$table"
  done
  diff --recursive --brief "$1/subsets" "$2/subsets"
}

# same_as_run FOLDER FILE FLAG... compares results with those of `run` on a local file.
same_as_run() {
  local reference
  reference=$work/reference/$(sha256sum <<<"${*:2}" | cut -c1-16)
  sggm-step run --quiet --input "$2" --output "$reference" "${@:3}" >/dev/null
  same_results "$reference" "$1"
}

# latest FOLDER prints the folder that a versioned output's latest.json points at.
latest() { echo "$1/$(jq --raw-output --exit-status .path "$1/latest.json")"; }

diagnose() {
  local log pod kubectl=(kubectl --request-timeout 20s)
  for log in "$work"/logs/*.log; do
    echo "--- ${log##*/}"
    tail -n 5 "$log" | cut -c1-300
  done
  echo "--- workflows that did not succeed"
  "${kubectl[@]}" get workflows --output json | jq --raw-output '.items[] | select(.status.phase != "Succeeded")
    | "\(.metadata.name) \(.status.phase) \(.status.message)", (.status.nodes[]? | "  \(.displayName) \(.phase) \(.message // "")")'
  echo "--- pods and warnings"
  "${kubectl[@]}" get pods --all-namespaces --field-selector status.phase!=Succeeded
  "${kubectl[@]}" get events --all-namespaces --field-selector type=Warning --sort-by lastTimestamp | tail -n 15 | cut -c1-400
  "${kubectl[@]}" get pods --all-namespaces --field-selector status.phase!=Succeeded --no-headers | while read -r namespace pod _; do
    echo "--- $pod"
    "${kubectl[@]}" logs --namespace "$namespace" "$pod" --all-containers --tail 8 | cut -c1-400
  done
}
