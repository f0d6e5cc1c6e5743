# The objects are named after the release. A chart that has an alias or a
# nameOverride adds that name, and fullnameOverride replaces the whole.
nameOverride: ""
fullnameOverride: ""

# For every object of the chart, every workflow and every pod.
commonLabels: {}
commonAnnotations: {}

# No image is published. Build the Dockerfile, push it, and name it here.
image:
  repository: sggm-step
  tag: ""          # default: the chart's appVersion
  digest: ""       # sha256:..., in place of the tag
  pullPolicy: IfNotPresent
  pullSecrets: []  # names of Secrets, which go on the service account

# The account of every step. It may only report its results to Argo.
serviceAccount:
  create: true
  name: ""         # default: that of the other objects
  annotations: {}  # such as eks.amazonaws.com/role-arn

s3:
  # A Secret with AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. All of its keys
  # become environment variables. Leave it empty to use the account's role.
  existingSecret: ""
  region: ""
  endpoint: ""     # such as https://minio.example.org:9000
  addressing: ""   # path or virtual; default: path with an endpoint, else virtual
  patience: 20m    # how long a pod waits for a store that is out, before it is tried again
  anonymousBuckets: []      # public buckets, to read without credentials; "*" is all
  requesterPaysBuckets: []  # buckets whose transfers you agree to pay for; "*" is all
  # What each write asks for, where a bucket's policy demands it.
  encryption: ""   # AES256, aws:kms or aws:kms:dsse
  kmsKey: ""       # the ARN of a key; it implies aws:kms
  # A PEM file of authorities to trust besides the public ones, from a ConfigMap or a Secret.
  ca:
    configMap: ""
    secret: ""
    key: ca.crt

# Requests and limits of each step. They are the defaults of the parameters
# prepare-cpu, prepare-memory-mib and so on, so a run can ask for other amounts.
# A cpu is a number of cores, or a quantity such as 500m.
resources:
  prepare: {cpu: 1, memoryMiB: 2048}  # and replicate, which also reads a whole matrix
  fit: {cpu: 1, memoryMiB: 1024}
  merge: {cpu: 1, memoryMiB: 2048}

# A pod that is lost, or cannot reach S3, is tried again up to `limit` times. Apart
# from that, each of up to `limit` out-of-memory kills doubles the step's memory.
retries:
  limit: 4
  backoff: 10s     # the first pause, which doubles each time
  maxMemoryMiB: 32768

parallelism:
  workflows: 4     # workflows at a time; the others wait as Pending. 0 is no limit
  shards: 32       # pods at a time for one dataset
  datasets: 2      # datasets at a time for one prefix

deadlines:
  stepSeconds: 43200
  workflowSeconds: 172800
  # A CronJob fails a step's pod that has been Pending for this long, unless it waits its turn behind
  # others. The job may list pods and patch their status, which you must be allowed to grant. 0 leaves it out.
  pendingSeconds: 7200

cleanUp:
  pods: OnWorkflowSuccess        # Argo's podGC strategy
  workflowAfterSeconds: 604800   # from the workflow's end

# Settings of every pod that the chart starts.
pod:
  labels: {}
  annotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  env: []          # more variables, such as HTTPS_PROXY
  securityContext:
    runAsNonRoot: true
    runAsUser: 65532
    runAsGroup: 65532
    fsGroup: 65532
    seccompProfile: {type: RuntimeDefault}
  # Gives Argo's own containers, init and wait, limits and a restricted security
  # context. Set it to false if your controller makes pods without them.
  patchArgoContainers: true

# Where the pods of one step run. Its nodeSelector and tolerations add to those
# of `pod`, and its affinity and priorityClassName replace them.
placement:
  prepare: {}
  fit: {}          # such as {nodeSelector: {capacity: spot}, tolerations: [{key: spot, operator: Exists}]}
  merge: {}
  replicate: {}
  datasets: {}     # the small pods that list a prefix and sum it up

report:
  # Shows report.html in Argo's UI. The namespace needs an artifact repository, or merge fails.
  artifact: false

# Runs, their duration and their findings, among the controller's Prometheus metrics.
metrics:
  enabled: true

# A PrometheusRule. Prometheus must scrape Argo's controller, and the sensor and source of `events`.
alerts:
  enabled: false
  labels: {}       # those that your Prometheus selects rules by
  scheduleHours: 26  # the longest time between two scheduled successes, and that a backlog may last

# A template of your own that runs when a workflow ends. docs/deployment.md lists
# the input parameters that it can take, and when Argo skips it.
exitHook:
  workflowTemplate: ""
  template: ""
  clusterScope: false  # true if that is a ClusterWorkflowTemplate

# Scheduled reanalysis. Unchanged data costs no search, and under a prefix no pod.
cron:
  enabled: false
  schedules: ["0 2 * * *"]
  timezone: UTC
  suspend: false
  # A first install copies the template into the schedule. true always refers to it,
  # as templateReferencing: Strict needs. The first run may then be up to 20 minutes late.
  alwaysReference: false
  input: ""        # one dataset, or
  prefix: ""       # a folder of datasets
  output: ""
  parameters:      # any parameters of the template, such as transform: log2 or keep-versions: 10
    versioned: true

# A run for each dataset that arrives in a folder. Needs Argo Events and an EventBus.
events:
  enabled: false
  source: sqs      # or minio, which listens at s3.endpoint with s3.existingSecret
  prefix: ""
  output: ""
  parameters:
    versioned: true
  eventBusName: default
  runsPerMinute: 30  # further events wait on the bus. 0 is no limit
  attempts: 10     # to create a workflow, with pauses that double from 2 s
  # An event that has used them up goes to the sensor's log, or to this trigger of Argo Events, such as {http: {...}}.
  deadLetter: {}
  sqs:
    queue: ""      # its name
    region: ""     # default: s3.region
    accountId: ""  # its owner, if that is another account
    endpoint: ""
  # The account that reads the queue, unless s3.existingSecret does.
  serviceAccount:
    annotations: {}

# Under a prefix, the files whose names end like this are datasets.
suffixes: [.parquet, .arrow, .feather, .csv, .tsv, .csv.gz, .tsv.gz]
