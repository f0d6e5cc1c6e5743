image: {repository: localhost/sggm-step, tag: e2e, pullPolicy: Never}
s3:
  existingSecret: s3
  region: us-east-1
  endpoint: https://10.244.0.1:7070
  ca: {configMap: authority}
# Four shards at once on a node with two cores.
resources:
  prepare: {cpu: 0.9}
  fit: {cpu: 0.45}
  merge: {cpu: 0.9}
retries: {backoff: 1s}
pod:
  env: [{name: AWS_EC2_METADATA_DISABLED, value: "true"}]
