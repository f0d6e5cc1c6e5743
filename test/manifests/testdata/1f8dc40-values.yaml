# The values of release 1f8dc40, without their comments.
nameOverride: ""
fullnameOverride: ""
commonLabels: {}
commonAnnotations: {}
image:
  repository: sggm-step
  tag: ""
  digest: ""
  pullPolicy: IfNotPresent
  pullSecrets: []
serviceAccount:
  create: true
  name: ""
  annotations: {}
s3:
  existingSecret: ""
  region: ""
  endpoint: ""
  addressing: ""
  anonymousBuckets: []
  requesterPaysBuckets: []
  encryption: ""
  kmsKey: ""
  ca:
    configMap: ""
    secret: ""
    key: ca.crt
resources:
  prepare: {cpu: 1, memoryMiB: 2048}
  fit: {cpu: 1, memoryMiB: 1024}
  merge: {cpu: 1, memoryMiB: 2048}
retries:
  limit: 4
  backoff: 10s
  maxMemoryMiB: 32768
parallelism:
  workflows: 4
  shards: 32
  datasets: 2
deadlines:
  stepSeconds: 43200
  workflowSeconds: 172800
cleanUp:
  pods: OnWorkflowSuccess
  workflowAfterSeconds: 604800
pod:
  labels: {}
  annotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  env: []
  securityContext:
    runAsNonRoot: true
    runAsUser: 65532
    runAsGroup: 65532
    fsGroup: 65532
    seccompProfile: {type: RuntimeDefault}
  patchArgoContainers: true
placement:
  prepare: {}
  fit: {}
  merge: {}
  replicate: {}
  datasets: {}
report:
  artifact: false
metrics:
  enabled: true
exitHook:
  workflowTemplate: ""
  template: ""
  clusterScope: false
cron:
  enabled: false
  schedules: ["0 2 * * *"]
  timezone: UTC
  suspend: false
  alwaysReference: false
  input: ""
  prefix: ""
  output: ""
  parameters:
    versioned: true
events:
  enabled: false
  source: sqs
  prefix: ""
  output: ""
  parameters:
    versioned: true
  eventBusName: default
  sqs:
    queue: ""
    region: ""
    accountId: ""
    endpoint: ""
  serviceAccount:
    annotations: {}
suffixes: [.parquet, .arrow, .feather, .csv, .tsv, .csv.gz, .tsv.gz]
