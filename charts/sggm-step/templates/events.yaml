{{- with .Values.events }}
{{- if .enabled }}
{{- $name := include "sggm-step.fullname" $ }}
{{- $s3 := $.Values.s3 }}
{{- $prefix := required "events.prefix is required" .prefix }}
{{- include "sggm-step.checkApart" (dict "section" "events" "prefix" $prefix "output" (required "events.output is required" .output)) }}
{{- include "sggm-step.checkUnwatched" (dict "root" $ "writer" "cron" "watcher" "events") }}
{{- include "sggm-step.checkUnwatched" (dict "root" $ "writer" "events" "watcher" "cron") }}
{{- $source := printf "%s-event-source" $name }}
{{- $sensor := printf "%s-sensor" $name }}
{{- include "sggm-step.serviceAccount" (dict "root" $ "name" $source "annotations" .serviceAccount.annotations) }}
---
{{ include "sggm-step.serviceAccount" (dict "root" $ "name" $sensor) }}
---
{{ include "sggm-step.role" (dict "root" $ "name" $sensor "account" $sensor "group" "argoproj.io" "grants" (dict "workflows" "create")) }}
---
apiVersion: argoproj.io/v1alpha1
kind: EventSource
metadata:
  name: {{ quote $name }}
  {{- include "sggm-step.metadata" (dict "root" $) | nindent 2 }}
spec:
  eventBusName: {{ quote .eventBusName }}
  template:
    {{- include "sggm-step.eventsPod" (dict "root" $ "account" $source "store" true) | nindent 4 }}
  {{- if eq .source "sqs" }}
  sqs:
    datasets:
      queue: {{ required "events.sqs.queue is required" .sqs.queue | quote }}
      region: {{ .sqs.region | default $s3.region | required "events.sqs.region or s3.region is required" | quote }}
      {{- with .sqs.accountId }}
      queueAccountId: {{ kindIs "string" . | ternary . (int64 . | printf "%012d") | quote }}
      {{- end }}
      {{- with .sqs.endpoint }}
      endpoint: {{ quote . }}
      {{- end }}
      jsonBody: true
      waitTimeSeconds: 20
  {{- else }}
  {{- $endpoint := required "events.source=minio needs s3.endpoint" $s3.endpoint | urlParse }}
  {{- $secret := required "events.source=minio needs s3.existingSecret" $s3.existingSecret }}
  {{- $place := printf "%s/" (trimSuffix "/" $prefix) | trimPrefix "s3://" | splitn "/" 2 }}
  minio:
    datasets:
      endpoint: {{ quote $endpoint.host }}
      insecure: {{ eq $endpoint.scheme "http" }}
      bucket: {name: {{ quote $place._0 }}}
      filter: {prefix: {{ quote $place._1 }}}
      # Put alone would miss multipart uploads.
      events: ["s3:ObjectCreated:*"]
      accessKey: {name: {{ quote $secret }}, key: AWS_ACCESS_KEY_ID}
      secretKey: {name: {{ quote $secret }}, key: AWS_SECRET_ACCESS_KEY}
  {{- end }}
---
apiVersion: argoproj.io/v1alpha1
kind: Sensor
metadata:
  name: {{ quote $name }}
  {{- include "sggm-step.metadata" (dict "root" $) | nindent 2 }}
spec:
  eventBusName: {{ quote .eventBusName }}
  template:
    {{- include "sggm-step.eventsPod" (dict "root" $ "account" $sensor) | nindent 4 }}
  dependencies:
    - name: dataset
      eventSourceName: {{ quote $name }}
      eventName: datasets
      filters:
        script: |
          {{- include "sggm-step.eventFilter" $ | nindent 10 }}
  triggers:
    # A second run for one event finds the work done, so it is better than none.
    - atLeastOnce: true
      retryStrategy: {steps: {{ .attempts | default 10 | int }}, duration: 2s, factor: 2}
      {{- with dig "runsPerMinute" 30 . }}
      rateLimit: {unit: Minute, requestsPerUnit: {{ int . }}}
      {{- end }}
      dlqTrigger:
        atLeastOnce: true
        retryStrategy: {steps: 3, duration: 2s, factor: 2}
        template:
          name: lost-event
          {{- .deadLetter | default (dict "log" dict) | toYaml | nindent 10 }}
      template:
        name: analyze
        k8s:
          operation: create
          parameters:
            # In base64, no part of an event can be read as a tag of Argo's.
            - src: {dependencyName: dataset, dataTemplate: "{{ `{{ .Input | toJson | b64enc }}` }}"}
              dest: spec.arguments.parameters.0.value
          source:
            resource:
              apiVersion: argoproj.io/v1alpha1
              kind: Workflow
              metadata:
                generateName: {{ printf "%s-event-" $name | quote }}
                {{- include "sggm-step.metadata" (dict "root" $) | nindent 16 }}
              spec:
                workflowTemplateRef: {name: {{ quote $name }}}
                entrypoint: analyze-prefix
                arguments:
                  parameters:
                    - {name: event, value: to be replaced}
                    {{- include "sggm-step.arguments" (dict "root" $ "section" "events" "input" $prefix) | nindent 20 }}
{{- end }}
{{- end }}
