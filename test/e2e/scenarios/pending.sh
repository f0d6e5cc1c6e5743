# shellcheck shell=bash
# A pod that no node can take ends with the scheduler's words, once, and so does its workflow.
: "${bucket:?}"

release stuck --set deadlines.pendingSeconds=1 --set placement.prepare.nodeSelector.capacity=none
upload examples/marks.csv marks.csv
workflow=$(submit --template stuck --input s3://lab/marks.csv --output s3://lab/stuck)
# The CronJob's own turn comes only every quarter of an hour.
kubectl patch cronjob stuck-pending --patch '{"spec": {"suspend": true}}'
await holds "$workflow" 'pods("prepare")[0] | (.message | contains("Unschedulable")) and now - (.startedAt | fromdate) > 3'
kubectl create job stuck-now --from cronjob/stuck-pending
await kubectl wait job/stuck-now --for condition=Complete --timeout 5s

ends "$workflow" Failed
expect "the attempts" "$(query "$workflow" 'pods("prepare") | length')" 1
message=$(query "$workflow" 'pods("prepare")[0].message')
[[ $message == "Pending for over 1s: Unschedulable: "*"node affinity/selector"* ]] || fail "the pod's message is '$message'"
note "$message"
note "$(cause_of "$workflow" | xargs -d '\n')"
kubectl delete job stuck-now
helm uninstall stuck
