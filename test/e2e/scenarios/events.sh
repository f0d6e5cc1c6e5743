# shellcheck shell=bash
# With Argo Events, a message on a queue starts a run, also if SNS or EventBridge has wrapped it.
# A duplicate searches nothing, and neither a result nor the queue's test event starts a workflow.
# An event that cannot start a run is logged and counted.
: "${work:?}" "${bucket:?}" "${host:?}"

install_events
daemon goaws -config test/e2e/config/goaws.yaml

queue=http://$host:4100
# sqs ACTION JSON
sqs() {
  curl --silent --show-error --fail-with-body --max-time 60 "$queue" --data-binary "$2" \
    --header "X-Amz-Target: AmazonSQS.$1" --header 'Content-Type: application/x-amz-json-1.0'
}
await sqs CreateQueue '{"QueueName": "datasets"}'
url=$(sqs GetQueueUrl '{"QueueName": "datasets"}' | jq --raw-output .QueueUrl)

# send FIXTURE [FOLDER] puts an example notification on the queue, for the file a b+c%/x.csv in a folder of s3://lab.
send() {
  sqs SendMessage "$(sed -e 's/my-bucket/lab/g' -e "s|datasets/|${2-}/|" -e 's/x.parquet/x.csv/' "pkg/internal/store/trigger/testdata/events/$1.json" |
    jq --arg url "$url" '{QueueUrl: $url, MessageBody: .body | tojson}')"
}

release queue --set events.enabled=true --set events.prefix=s3://lab/arrivals --set events.output=s3://lab/announced \
  --set events.sqs.queue=datasets --set "events.sqs.endpoint=$queue" --set events.parameters.gamma=0 --set events.attempts=2
# A new sensor hears only of what happens after it has subscribed.
await has_logged sensor-name=queue 'Subscribing to subject'

planted 1 200 >"$work/planted.csv"
upload "$work/planted.csv" 'arrivals/a b+c%/x.csv'
send sqs-test
send sqs announced
for wrapping in sqs sns eventbridge; do send "$wrapping" arrivals; done

await has_runs queue 3
mapfile -t runs < <(runs_of queue)
expect "the workflows" "${#runs[@]}" 3
searches=0 news=0
for workflow in "${runs[@]}"; do
  ends "$workflow" Succeeded
  expect "the datasets of $workflow" "$(query "$workflow" 'pods("batch")[-1].outputs | values_of.datasets | fromjson - [["a b+c%/x.csv"]]')" '[]'
  searches=$((searches + $(query "$workflow" 'pods("fit") | length')))
  news=$((news + $(outputs_of "$workflow" analyze-prefix new_findings)))
done
expect "the searches and the news for an event and its duplicates" "$searches $news" "1 1"
same_as_run "$(latest "$bucket/announced/a b+c%/x.csv")" "$work/planted.csv" --gamma 0
starts=$(kubectl get workflows "${runs[@]}" --output json | jq '[.items[].metadata.creationTimestamp | fromdate] | max - min')
((starts >= 3)) || fail "at 30 runs a minute, three started within $starts s"

# Without its role the sensor cannot start a run.
kubectl delete rolebinding queue-sensor
send sqs arrivals
await has_logged sensor-name=queue 'x.csv.*lost-event'
sensor=$(kubectl get pods --selector sensor-name=queue --output 'jsonpath={.items[0].status.podIP}')
curl --silent "http://$sensor:7777/metrics" | grep '^argo_events_action_retries_failed_total{.*sensor_name="queue".* 1$'
helm uninstall queue
