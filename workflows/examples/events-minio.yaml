# Generated from charts/sggm-step by workflows/generate. See docs/deployment.md.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "sggm-step-event-source"
  labels:
    app.kubernetes.io/name: sggm-step
    app.kubernetes.io/instance: "sggm-step"
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "sggm-step-sensor"
  labels:
    app.kubernetes.io/name: sggm-step
    app.kubernetes.io/instance: "sggm-step"
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: "sggm-step-sensor"
  labels:
    app.kubernetes.io/name: sggm-step
    app.kubernetes.io/instance: "sggm-step"
rules:
  - apiGroups: [argoproj.io]
    resources: [workflows]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: "sggm-step-sensor"
  labels:
    app.kubernetes.io/name: sggm-step
    app.kubernetes.io/instance: "sggm-step"
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: "sggm-step-sensor"}
subjects:
  - {kind: ServiceAccount, name: "sggm-step-sensor"}
---
apiVersion: argoproj.io/v1alpha1
kind: EventSource
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/name: sggm-step
    app.kubernetes.io/instance: "sggm-step"
spec:
  eventBusName: "default"
  template:
    metadata:
      labels:
        app.kubernetes.io/instance: sggm-step
        app.kubernetes.io/name: sggm-step
    serviceAccountName: "sggm-step-event-source"
    securityContext:
      fsGroup: 65532
      runAsGroup: 65532
      runAsNonRoot: true
      runAsUser: 65532
      seccompProfile:
        type: RuntimeDefault
    container:
      securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
      resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi}}
      env:
        - name: AWS_ENDPOINT_URL_S3
          value: https://minio.example.org:9000
      envFrom:
        - secretRef: {name: "sggm-step-s3"}
  minio:
    datasets:
      endpoint: "minio.example.org:9000"
      insecure: false
      bucket: {name: "my-bucket"}
      filter: {prefix: "datasets/"}
      # Put alone would miss multipart uploads.
      events: ["s3:ObjectCreated:*"]
      accessKey: {name: "sggm-step-s3", key: AWS_ACCESS_KEY_ID}
      secretKey: {name: "sggm-step-s3", key: AWS_SECRET_ACCESS_KEY}
---
apiVersion: argoproj.io/v1alpha1
kind: Sensor
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/name: sggm-step
    app.kubernetes.io/instance: "sggm-step"
spec:
  eventBusName: "default"
  template:
    metadata:
      labels:
        app.kubernetes.io/instance: sggm-step
        app.kubernetes.io/name: sggm-step
    serviceAccountName: "sggm-step-sensor"
    securityContext:
      fsGroup: 65532
      runAsGroup: 65532
      runAsNonRoot: true
      runAsUser: 65532
      seccompProfile:
        type: RuntimeDefault
    container:
      securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
      resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi}}
  dependencies:
    - name: dataset
      eventSourceName: "sggm-step"
      eventName: datasets
      filters:
        script: |
          local prefix = "s3://my-bucket/datasets/"
          local suffixes = {".parquet", ".arrow", ".feather", ".csv", ".tsv", ".csv.gz", ".tsv.gz", "/_success"}
          local function byte(hex) return string.char(tonumber(hex, 16)) end
          for _, record in ipairs(event.notification or (event.body or {}).Records or {}) do
            local key = record.s3.object.key:gsub("%+", " "):gsub("%%(%x%x)", byte)
            local uri = "s3://" .. record.s3.bucket.name .. "/" .. key
            if record.eventName:find("ObjectCreated:", 1, true) and uri:sub(1, #prefix) == prefix then
              for _, suffix in ipairs(suffixes) do
                if uri:sub(-#suffix):lower() == suffix then return true end
              end
            end
          end
          return false
  triggers:
    # A second run for one event finds the work done, so it is better than none.
    - atLeastOnce: true
      retryStrategy: {steps: 5, duration: 2s, factor: 2}
      template:
        name: analyze
        k8s:
          operation: create
          parameters:
            # In base64, no part of an event can be read as a tag of Argo's.
            - src: {dependencyName: dataset, dataTemplate: "{{ .Input | toJson | b64enc }}"}
              dest: spec.arguments.parameters.0.value
          source:
            resource:
              apiVersion: argoproj.io/v1alpha1
              kind: Workflow
              metadata:
                generateName: "sggm-step-event-"
              spec:
                workflowTemplateRef: {name: "sggm-step"}
                entrypoint: analyze-prefix
                arguments:
                  parameters:
                    - {name: event, value: to be replaced}
                    - {name: input, value: "s3://my-bucket/datasets"}
                    - {name: output, value: "s3://my-bucket/results"}
                    - {name: versioned, value: "true"}
