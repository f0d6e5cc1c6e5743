# shellcheck shell=bash
# Without Helm: the files in workflows/ are applied as the guide says, and run an analysis.
: "${work:?}" "${bucket:?}" "${s3_endpoint:?}"

export KUBECONFIG=$work/kubeconfig.plain
cp "$work/kubeconfig" "$KUBECONFIG"
kubectl config set-context --current --namespace plain
kubectl create namespace plain

# These files know of no custom authority, so they get a second door to the same bucket, without TLS.
endpoint=${host:?}:7071
daemon versitygw --quiet --port "$endpoint" --access "$AWS_ACCESS_KEY_ID" --secret "$AWS_SECRET_ACCESS_KEY" posix "$work/s3"
await curl --silent "http://$endpoint"
kubectl create secret generic sggm-step-s3 --from-literal "AWS_ACCESS_KEY_ID=$AWS_ACCESS_KEY_ID" \
  --from-literal "AWS_SECRET_ACCESS_KEY=$AWS_SECRET_ACCESS_KEY" --from-literal "AWS_ENDPOINT_URL=http://$endpoint" \
  --from-literal AWS_EC2_METADATA_DISABLED=true

kubectl apply --filename workflows/rbac.yaml
for file in workflow-template pending; do
  sed 's|image: .*|image: localhost/sggm-step:e2e|' "workflows/$file.yaml" | kubectl apply --filename -
done
kubectl apply --dry-run=server --filename workflows/examples/cron-dataset.yaml --filename workflows/examples/cron-prefix.yaml

upload examples/marks.csv marks.csv
workflow=$(submit --input s3://lab/marks.csv --output s3://lab/plain --gamma 0)
ends "$workflow" Succeeded
same_as_run "$bucket/plain" examples/marks.csv --gamma 0
