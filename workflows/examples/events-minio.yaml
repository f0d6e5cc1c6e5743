# Generated from charts/sggm-step by workflows/generate. See docs/deployment.md.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "sggm-step-event-source"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "sggm-step-sensor"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: "sggm-step-sensor"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
rules:
  - apiGroups: ["argoproj.io"]
    resources: [workflows]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: "sggm-step-sensor"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: "sggm-step-sensor"}
subjects:
  - {kind: ServiceAccount, name: "sggm-step-sensor"}
---
apiVersion: argoproj.io/v1alpha1
kind: EventSource
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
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
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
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
          local suffixes = {".parquet", ".arrow", ".feather", ".csv", ".tsv", ".csv.gz", ".tsv.gz", }
          -- Spares the cluster a workflow for each result file, part of a table and test event.
          -- `sggm-step datasets` has the last word on what is a dataset.
          
          local function formDecoded(key)
            return (key:gsub("%+", " "):gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end))
          end
          
          local function isPart(name)
            local folder, file = name:match("^(.*/)([^/]*)$")
            if not folder then return false end
            for _, pattern in ipairs({"^part[-.]%d+%.", "^part%-%d%d%d%d%d", "^data_%d%.", "^data_[1-9]%d%d?%.", "^0000%x%x%x%x%.",
              "^" .. ("%x"):rep(32) .. "%-%d+%.", "^%d%d%d%d%d%-%d+%-" .. ("%x"):rep(8) .. "%-%x%x%x%x%-"}) do
              if file:find(pattern) then return true end
            end
            return folder:find("=", 1, true) ~= nil
          end
          
          local function isDataset(bucket, key)
            local uri = "s3://" .. bucket .. "/" .. key
            if uri:sub(1, #prefix) ~= prefix then return false end
            local name = uri:sub(#prefix + 1)
            if name:sub(-9) == "/_SUCCESS" then return true end
            if isPart(name) or ("/" .. name):find("/[._]") then return false end
            for _, suffix in ipairs(suffixes) do
              if name:sub(-#suffix):lower() == suffix then return true end
            end
            return false
          end
          
          local function utf8(code)
            local text, room = "", 128
            while code >= room do
              text = string.char(128 + code % 64) .. text
              code = math.floor(code / 64)
              room = math.min(room, 64) / 2
            end
            return string.char((256 - 2 * room) % 256 + code) .. text
          end
          
          -- The first text that a JSON document gives for a field. Argo Events' Lua has no JSON parser.
          local function field(json, name)
            local plain = json:gsub("\\(.)", {["\\"] = "\\u005c", ['"'] = "\\u0022", ["/"] = "/"})
            return ((plain:match('"' .. name .. '"%s*:%s*"([^"]*)"') or "")
              :gsub("\\u([dD][89abAB]%x%x)\\u(%x%x%x%x)", function(high, low)
                return utf8(65536 + tonumber(high, 16) % 1024 * 1024 + tonumber(low, 16) % 1024)
              end)
              :gsub("\\u(%x%x%x%x)", function(hex) return utf8(tonumber(hex, 16)) end))
          end
          
          local body = type(event.body) == "table" and event.body or {}
          if type(body.Message) == "string" then -- from SNS
            local json = body.Message
            local place = {bucket = {name = field(json, "name")}, object = {key = field(json, "key")}}
            body = {["detail-type"] = field(json, "detail%-type"), detail = place, Records = { {eventName = field(json, "eventName"), s3 = place} } }
          end
          if body["detail-type"] == "Object Created" then -- from EventBridge
            local bucket, key = body.detail.bucket.name, body.detail.object.key
            return isDataset(bucket, key) or isDataset(bucket, formDecoded(key))
          end
          for _, record in ipairs(event.notification or body.Records or {}) do
            -- S3 encodes its keys, and MinIO's listener does not.
            local key = event.notification and record.s3.object.key or formDecoded(record.s3.object.key)
            if record.eventName:find("ObjectCreated:", 1, true) and isDataset(record.s3.bucket.name, key) then return true end
          end
          return false
  triggers:
    # A second run for one event finds the work done, so it is better than none.
    - atLeastOnce: true
      retryStrategy: {steps: 10, duration: 2s, factor: 2}
      rateLimit: {unit: Minute, requestsPerUnit: 30}
      dlqTrigger:
        atLeastOnce: true
        retryStrategy: {steps: 3, duration: 2s, factor: 2}
        template:
          name: lost-event
          log: {}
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
                labels:
                  app.kubernetes.io/instance: sggm-step
                  app.kubernetes.io/name: sggm-step
              spec:
                workflowTemplateRef: {name: "sggm-step"}
                entrypoint: analyze-prefix
                arguments:
                  parameters:
                    - {name: event, value: to be replaced}
                    - {name: input, value: "s3://my-bucket/datasets"}
                    - {name: output, value: "s3://my-bucket/results"}
                    - {name: versioned, value: "true"}
