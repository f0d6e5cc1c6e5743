# shellcheck shell=bash
# With Argo Events, a message on a queue starts a run. A duplicate searches
# nothing, and neither a result nor the queue's test event starts a workflow.
: "${work:?}" "${bucket:?}" "${host:?}"

wrap_program argo-events argo-events
install_upstream events
daemon nats-server --addr "$host" --jetstream --store_dir /run/nats --tls --tlscert "$work/pki/server.crt" --tlskey "$work/pki/server.key"
daemon goaws -config test/e2e/config/goaws.yaml
kubectl apply --filename test/e2e/config/event-bus.yaml

queue=http://$host:4100
# sqs ACTION JSON
sqs() {
  curl --silent --show-error --fail-with-body --max-time 60 "$queue" --data-binary "$2" \
    --header "X-Amz-Target: AmazonSQS.$1" --header 'Content-Type: application/x-amz-json-1.0'
}
await sqs CreateQueue '{"QueueName": "datasets"}'
url=$(sqs GetQueueUrl '{"QueueName": "datasets"}' | jq --raw-output .QueueUrl)

# send FIXTURE [KEY] puts one of the example notifications on the queue.
send() {
  sqs SendMessage "$(jq --arg url "$url" --arg key "${2-}" '.body
    | if .Records then .Records[0].s3 |= (.bucket.name = "lab" | .object.key = $key) else . end
    | {QueueUrl: $url, MessageBody: tojson}' "pkg/internal/trigger/testdata/events/$1.json")"
}

release queue --set events.enabled=true --set events.prefix=s3://lab/arrivals --set events.output=s3://lab/announced \
  --set events.sqs.queue=datasets --set "events.sqs.endpoint=$queue" --set events.parameters.gamma=0
# A new sensor hears only of what happens after it has subscribed.
has_logged() { kubectl logs --selector "$1" --tail -1 | grep "$2"; }
await has_logged sensor-name=queue 'Subscribing to subject'

upload examples/marks.csv 'arrivals/a b+c%/x.csv'
send sqs-test
send sqs announced/old.csv/scores.parquet
send sqs 'arrivals/a+b%2Bc%25/x.csv'
send sqs 'arrivals/a+b%2Bc%25/x.csv'

list_runs() { mapfile -t runs < <(kubectl get workflows --output name | cut -d/ -f2 | grep "^$1-event-"); }
has_runs() { list_runs "$1" && ((${#runs[@]} >= $2)); }
await has_runs queue 2
searches=0
for workflow in "${runs[@]}"; do
  ends "$workflow" Succeeded
  expect "the datasets of $workflow" "$(query "$workflow" 'pods("datasets")[-1].outputs | values_of.datasets')" '["a b+c%/x.csv"]'
  searches=$((searches + $(query "$workflow" 'pods("fit") | length')))
done
expect "the searches for an event and its duplicate" "$searches" 1
same_as_run "$(latest "$bucket/announced/a b+c%/x.csv")" examples/marks.csv --gamma 0
helm uninstall queue
