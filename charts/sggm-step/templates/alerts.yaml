{{- /* The rise of a counter within an hour. increase() alone misses its first event, before which Argo serves no series. */}}
{{- define "sggm-step.rose" -}}
increase({{ . }}[1h]) > 0 or ({{ . }} > 0 unless last_over_time({{ . }}[1d] offset 1h))
{{- end }}

{{- with .Values.alerts }}
{{- if .enabled }}
{{- $name := include "sggm-step.fullname" $ }}
{{- $namespace := $.Release.Namespace }}
{{- $ours := printf `template="%s",workflow_namespace="%s"` $name $namespace }}
{{- $hours := .scheduleHours | default 26 | int }}
{{- /* Prometheus renames a series' own label `namespace`, unless its scrape has honorLabels. */}}
{{- $labels := list "namespace" "exported_namespace" -}}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ quote $name }}
  {{- include "sggm-step.metadata" (dict "root" $ "labels" .labels) | nindent 2 }}
spec:
  groups:
    - name: {{ quote $name }}
      rules:
        - alert: SggmStepRunFailed
          expr: |-
            count(
              {{ include "sggm-step.rose" (printf `argo_workflows_sggm_step_runs_total{%s,status!="Succeeded"}` $ours) }}
              {{- range $labels }}
              or {{ include "sggm-step.rose" (printf `argo_workflows_workflowtemplate_triggered_total{name="%s",%s="%s",phase=~"Failed|Error"}` $name . $namespace) }}
              {{- end }}
            )
          labels: {severity: warning}
          annotations: {summary: "A workflow of {{ $namespace }}/{{ $name }} has failed. Its message says why."}
        - alert: SggmStepWorkflowError
          expr: |-
            count(
              {{- range $i, $label := $labels }}
              {{ if $i }}or {{ end }}{{ include "sggm-step.rose" (printf `argo_workflows_total_count{%s="%s",phase="Error"}` $label $namespace) }}
              {{- end }}
            )
          labels: {severity: warning}
          annotations: {summary: "Argo could not go on with a workflow in {{ $namespace }}, and may have skipped its exit hook."}
        - alert: SggmStepMetricsAbsent
          expr: absent(argo_workflows_is_leader == 1)
          for: 15m
          labels: {severity: warning}
          annotations: {summary: "Argo's controller is down or is not scraped, so failures of {{ $namespace }}/{{ $name }} go unseen."}
        {{- if include "sggm-step.hasMetrics" $ }}
        - alert: SggmStepDatasetsFailed
          expr: argo_workflows_sggm_step_failed_datasets{ {{- $ours -}} } > 0
          labels: {severity: warning}
          annotations: {summary: "Some datasets of {{ $namespace }}/{{ $name }} fail. The last workflow's tally names them."}
        - alert: SggmStepBacklog
          expr: argo_workflows_sggm_step_waiting_datasets{ {{- $ours -}} } > 0
          for: {{ $hours }}h
          labels: {severity: warning}
          annotations: {summary: "Datasets of {{ $namespace }}/{{ $name }} keep waiting. Run the schedule more often."}
        {{- if and $.Values.cron.enabled (not $.Values.cron.suspend) }}
        {{- $success := printf `argo_workflows_sggm_step_last_success_timestamp_seconds{%s,scheduled="true"}` $ours }}
        # A controller that restarts forgets the time, so the first rule looks back, and the second waits.
        - alert: SggmStepScheduleLate
          expr: time() - max(max_over_time({{ $success }}[{{ mul 2 $hours }}h])) > {{ mul 3600 $hours }}
          labels: {severity: warning}
          annotations: {summary: "No scheduled run of {{ $namespace }}/{{ $name }} has succeeded for {{ $hours }} hours."}
        - alert: SggmStepScheduleSilent
          expr: absent({{ $success }})
          for: {{ $hours }}h
          labels: {severity: warning}
          annotations: {summary: "No scheduled run of {{ $namespace }}/{{ $name }} is known to have succeeded."}
        {{- end }}
        {{- end }}
        {{- if $.Values.events.enabled }}
        - alert: SggmStepEventLost
          expr: |-
            count(
              {{ include "sggm-step.rose" (printf `argo_events_action_retries_failed_total{sensor_name="%s"}` $name) }}
              {{- range list "sent" "processing" }}
              or {{ include "sggm-step.rose" (printf `argo_events_events_%s_failed_total{eventsource_name="%s"}` . $name) }}
              {{- end }}
            )
          labels: {severity: warning}
          annotations: {summary: "An event of {{ $namespace }}/{{ $name }} could not start a run. The log of its sensor or source has it."}
        {{- end }}
{{- end }}
{{- end }}
