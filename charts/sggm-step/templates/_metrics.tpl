{{/* The labels that tell the metrics of one release from another's. */}}
{{- define "sggm-step.metricLabels" -}}
- {key: template, value: {{ include "sggm-step.fullname" . | quote }}}
- {key: workflow_namespace, value: "{{ `{{workflow.namespace}}` }}"}
{{- end }}

{{- define "sggm-step.workflowMetrics" -}}
metrics:
  prometheus:
    - name: sggm_step_runs_total
      help: Workflows that have ended
      labels:
        {{- include "sggm-step.metricLabels" . | nindent 8 }}
        - {key: status, value: "{{ `{{workflow.status}}` }}"}
      counter: {value: "1"}
    - name: sggm_step_run_duration_seconds
      help: The time from the start of a workflow to its end, without its wait for a turn
      labels:
        {{- include "sggm-step.metricLabels" . | nindent 8 }}
        - {key: status, value: "{{ `{{workflow.status}}` }}"}
      histogram: {value: "{{ `{{workflow.duration}}` }}", buckets: [60, 300, 900, 3600, 14400, 43200, 172800]}
    - name: sggm_step_last_success_timestamp_seconds
      help: When a workflow last succeeded
      when: "{{ `{{workflow.status}}` }} == Succeeded"
      labels:
        {{- include "sggm-step.metricLabels" . | nindent 8 }}
        - {key: scheduled, value: "{{ `{{='scheduledTime' in workflow}}` }}"}
      gauge: {realtime: false, value: "{{ `{{=now().Unix()}}` }}"}
{{- end }}

{{/* A gauge of an input parameter, for each output folder. Takes root, the metric's name, the parameter and a help text. */}}
{{- define "sggm-step.gauge" -}}
- name: sggm_step_{{ index . 1 }}
  help: {{ index . 3 }}
  labels:
    {{- include "sggm-step.metricLabels" (first .) | nindent 4 }}
    - {key: output, value: "{{ `{{inputs.parameters.output}}` }}"}
  gauge: {realtime: false, value: "{{ `{{` }}inputs.parameters.{{ index . 2 }}{{ `}}` }}"}
{{- end }}

{{/* These metrics have templates of their own, as Argo reports an error for a metric on the outputs of one that has failed. */}}
{{- define "sggm-step.count" -}}
- name: count
  inputs:
    parameters:
      - {name: output}
      - {name: findings}
      - {name: new_findings}
      - {name: rewired, default: "0"}
      - {name: new_rewired, default: "0"}
  suspend: {duration: "0"}
  metrics:
    prometheus:
      {{- range $name, $what := dict "findings" "findings" "rewired" "rewired genes" }}
      {{- include "sggm-step.gauge" (list $ $name $name (printf "The %s of the last analysis into an output folder" $what)) | nindent 6 }}
      - name: sggm_step_new_{{ $name }}_total
        help: The {{ $what }} that versioned analyses have reported as news
        labels:
          {{- include "sggm-step.metricLabels" $ | nindent 10 }}
        counter: {value: "{{ `{{` }}inputs.parameters.new_{{ $name }}{{ `}}` }}"}
      {{- end }}
- name: count-datasets
  inputs:
    parameters:
      - {name: output}
      - {name: waiting}
      - {name: failed}
  suspend: {duration: "0"}
  metrics:
    prometheus:
      {{- include "sggm-step.gauge" (list . "waiting_datasets" "waiting" "The datasets that the last run over a prefix left for a later one") | nindent 6 }}
      {{- include "sggm-step.gauge" (list . "failed_datasets" "failed" "The datasets that failed in the last run over a prefix") | nindent 6 }}
{{- end }}
