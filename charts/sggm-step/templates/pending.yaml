{{- with dig "pendingSeconds" 7200 .Values.deadlines }}
{{- $name := printf "%s-pending" (include "sggm-step.fullname" $ | trunc 44 | trimSuffix "-") }}
{{- include "sggm-step.serviceAccount" (dict "root" $ "name" $name) }}
---
{{ include "sggm-step.role" (dict "root" $ "name" $name "account" $name "group" "" "grants" (dict "pods" "list" "pods/status" "patch")) }}
---
# Fails the steps' pods that stay Pending, for which Argo has no limit.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: {{ quote $name }}
  {{- include "sggm-step.metadata" (dict "root" $) | nindent 2 }}
spec:
  schedule: "*/15 * * * *"
  concurrencyPolicy: Forbid
  successfulJobsHistoryLimit: 1
  failedJobsHistoryLimit: 1
  jobTemplate:
    spec:
      activeDeadlineSeconds: 600
      backoffLimit: 0
      template:
        metadata:
          {{- include "sggm-step.podMetadata" $ | nindent 10 }}
        spec:
          restartPolicy: Never
          serviceAccountName: {{ quote $name }}
          {{- include "sggm-step.podSettings" (dict "root" $) | nindent 10 }}
          containers:
            - name: main
              {{- include "sggm-step.containerBasics" $ | nindent 14 }}
              args:
                - end-pending
                - --namespace=$(NAMESPACE)
                - --selector=sggm-step/template={{ include "sggm-step.fullname" $ }}
                - --after={{ int64 . }}s
              env:
                - {name: NAMESPACE, valueFrom: {fieldRef: {fieldPath: metadata.namespace}}}
              resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 512Mi}}
{{- end }}
