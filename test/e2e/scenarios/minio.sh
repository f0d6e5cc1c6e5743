# shellcheck shell=bash
# Uploads to a real MinIO server start runs, no more of them at a time than the cap allows. A key stays as it is,
# a partitioned table is analysed once and whole, and the report becomes an artifact.
: "${work:?}" "${host:?}"

install_events
s3_endpoint=https://$host:9000
mkdir -p "$work/minio/certificates"
cp "$work/pki/server.crt" "$work/minio/certificates/public.crt"
cp "$work/pki/server.key" "$work/minio/certificates/private.key"
MINIO_ROOT_USER=$AWS_ACCESS_KEY_ID MINIO_ROOT_PASSWORD=$AWS_SECRET_ACCESS_KEY MINIO_UPDATE=off MINIO_BROWSER=off \
  daemon minio server --quiet --address "$host:9000" --certs-dir "$work/minio/certificates" "$work/minio/data"
await s3_request lab --request PUT

kubectl create secret generic authority --from-file "$work/pki/ca.crt"
kubectl create configmap artifact-repositories --from-literal "minio=s3: {endpoint: '$host:9000', bucket: lab,
  caSecret: {name: authority, key: ca.crt}, accessKeySecret: {name: s3, key: AWS_ACCESS_KEY_ID}, secretKeySecret: {name: s3, key: AWS_SECRET_ACCESS_KEY}}"
kubectl annotate configmap artifact-repositories workflows.argoproj.io/default-artifact-repository=minio

release store --set "s3.endpoint=$s3_endpoint" --set events.enabled=true --set events.source=minio --set events.prefix=s3://lab/arrivals \
  --set events.output=s3://lab/announced --set events.parameters.versioned=false --set parallelism.workflows=2 --set report.artifact=true
await has_logged sensor-name=store 'Subscribing to subject'
await has_logged eventsource-name=store 'started listening'

planted 1 200 >"$work/whole.csv"
part() { sggm-step normalize --quiet --input "$work/whole.csv" --normalize none --output "$work/$1.parquet" --leave-out "$2"; }
part first A2,B2,C2
part second A1,B1,C1
upload "$work/first.parquet" arrivals/table/module=first/part-0.parquet
upload "$work/second.parquet" arrivals/table/module=second/part-0.parquet
datasets=('CD4+_cells 10%.csv' 'a%20b.csv' c.csv d.csv)
for name in "${datasets[@]}"; do upload examples/marks.csv "arrivals/$name"; done
s3_request lab/arrivals/table/_SUCCESS --request PUT --header 'Content-Length: 0'

await has_runs store 5
mapfile -t runs < <(runs_of store)
for workflow in "${runs[@]}"; do ends "$workflow" Succeeded; done
of_runs() { kubectl get workflows "${runs[@]}" --output json | jq --raw-output --compact-output "[.items[].status] | $1"; }
expect "the workflows" "$(runs_of store | wc -l)" 5
expect "the datasets" "$(of_runs '[.[].nodes[] | select(.templateName == "batch" and .type == "Steps").outputs.parameters | from_entries.datasets | fromjson[][0]] | sort')" \
  '["CD4+_cells 10%.csv","a%20b.csv","c.csv","d.csv","table"]'
# shellcheck disable=SC2016 # the variables are jq's
expect "the most workflows at a time" "$(of_runs '. as $all | map(.startedAt as $time | [$all[] | select(.startedAt <= $time and $time < .finishedAt)] | length) | max')" 2

fetch() { s3_request "lab/$1" --output "$work/fetched" && cat "$work/fetched"; }
same_edges() {
  sggm-step run --quiet --input "$2" --output "$work/minio/$1" >/dev/null
  cmp <(fetch "announced/$1/edges.tsv") "$work/minio/$1/edges.tsv"
}
same_edges "${datasets[0]}" examples/marks.csv
same_edges table "$work/whole.csv"
expect "a schedule's datasets" "$(AWS_ENDPOINT_URL=$s3_endpoint AWS_CA_BUNDLE=$work/pki/ca.crt \
  sggm-step datasets --input s3://lab/arrivals --output s3://lab/announced | paste -sd:)" 'CD4+_cells 10%.csv:a%20b.csv:c.csv:d.csv:table'

artifact=$(query "${runs[0]}" 'pods("merge")[0].outputs.artifacts[0].s3.key')
report=$(query "${runs[0]}" 'pods("merge")[0].outputs | values_of.report')
[[ $artifact == *.html ]] || fail "Argo's UI shows a page only by its ending, and the artifact is $artifact"
expect "the artifact's digest" "$(fetch "$artifact" | sha256sum)" "$(fetch "${report#s3://lab/}" | sha256sum)"

helm uninstall store
kubectl delete configmap artifact-repositories
