# shellcheck shell=bash
# A pod that is deleted in mid-search is replaced, and the result is the same.
: "${bucket:?}" "${example:?}"

workflow=$(submit --input s3://lab/example.parquet --output s3://lab/deleted-pod --shards 2 --fit-cpu 0.9)

# The search is frozen once it is under way, so that it cannot finish first however slow this script is.
freeze_in_mid_search() {
  search=$(pgrep --full '^/sggm-step fit --output=s3://lab/deleted-pod --shard=0 ') &&
    grep --quiet '^[1-9]' "/proc/$search/root/var/run/argo/progress" &&
    kill -STOP "$search"
}
pause=0.05 await freeze_in_mid_search
argo_shows_progress() {
  progress=$(tail -n 1 "/proc/$search/root/var/run/argo/progress") &&
    holds "$workflow" "pods(\"fit\")[0].progress == \"$progress\""
}
frozen=$SECONDS
await argo_shows_progress
shown=$((SECONDS - frozen))
# The controller has Argo's default of a minute, so this is the chart's doing.
expect "how often progress is passed on" "$(kubectl get pods --selector "workflows.argoproj.io/workflow=$workflow" --output json |
  jq -r '[.items[].spec.containers | select(any(.[]; .args[0]? == "fit"))[] | select(.name == "wait").env[]
    | select(.name == "ARGO_PROGRESS_PATCH_TICK_DURATION").value] | unique | join(" ")')" 10s
[[ $progress != 100/100 ]] || fail "the search ended before it could be frozen"

# Argo may create a pod anew, with no failed attempt on record, if it vanishes while pending or in its
# first 10 s (RECENTLY_STARTED_POD_DURATION). Only a later loss is sure to test the template's retry rule.
await holds "$workflow" 'pods("fit")[0] | .phase == "Running" and now - (.startedAt | fromdate) > 10'

pod=$(tr '\0' '\n' <"/proc/$search/environ" | sed -n 's/^HOSTNAME=//p')
kubectl delete pod "$pod" --wait=false
sigterm_is_pending() { [[ ! -e /proc/$search ]] || ((0x$(awk '/^ShdPnd/ {print $2}' "/proc/$search/status") >> 14 & 1)); }
pause=0.1 await sigterm_is_pending
# It does the same if the pod vanishes before the result of its wait container has arrived. Argo 3.7.0 has only the second record of that.
await holds "$workflow" 'pods("fit")[0].taskResultSynced // .status.taskResultsCompletionStatus[pods("fit")[0].id]'
kill -CONT "$search" || true # on a very slow machine the grace period has ended it

ends "$workflow" Succeeded
expect "which attempts succeeded" "$(query "$workflow" 'pods("fit") | map(.phase == "Succeeded")')" "[false,true,true]"
same_as_run "$bucket/deleted-pod" "$example"
note "deleted at $progress, which Argo showed after $shown s: $(query "$workflow" 'pods("fit")[0].message')"
