{{/* What a prefix takes besides the parameters of an analysis. */}}
{{- define "sggm-step.prefixInputs" -}}
list:
- {name: suffixes, default: {{ join "," .Values.suffixes | quote }}}
- {name: event, default: ""}
- {name: batch-size, default: ""}
- {name: allow-failures, default: ""}
{{- end }}

{{/* Hands a listing step the datasets' place, and resources of its own. */}}
{{- define "sggm-step.listing" -}}
{{- range list "input" "output" "suffixes" "event" -}}
- {name: {{ . }}, value: "{{ `{{` }}inputs.parameters.{{ . }}{{ `}}` }}"}
{{ end -}}
- {name: run, value: "{{ `{{workflow.uid}}` }}"}
- {name: cpu, value: "0.5"}
- {name: memory-mib, value: "256"}
{{- end }}

{{/*
The templates of a prefix. Takes root, and the outputs that are globals. The program chooses a batch
of the datasets that are due, and sums them up afterwards, whatever has become of each.
*/}}
{{- define "sggm-step.prefix" -}}
{{- $root := .root }}
{{- $options := (include "sggm-step.options" $root | fromYaml).list }}
{{- $parameters := (include "sggm-step.parameters" $root | fromYaml).list }}
{{- $places := list (dict "name" "input") (dict "name" "output") }}
{{- $inputs := concat (include "sggm-step.prefixInputs" $root | fromYaml).list $parameters }}
{{- $outputs := splitList " " (print (include "sggm-step.news" $root) " " (include "sggm-step.backlog" $root)) }}
{{- $listing := list "input" "output" "suffixes" "event" }}
{{- $batchOptions := append $options (dict "name" "batch-size" "default" "") }}
{{- $dryRun := list (dict "name" "dry-run" "default" "") -}}
{{ include "sggm-step.entrypoint" (dict "root" $root "name" "analyze-prefix" "inner" "each" "inputs" $inputs "outputs" $outputs) }}

- name: each
  inputs:
    parameters:
      - {name: input}
      - {name: output}
      {{- include "sggm-step.declare" $inputs | trim | nindent 6 }}
  outputs:
    parameters:
      {{- range $outputs }}
      - {name: {{ . }}, valueFrom: {parameter: "{{ `{{` }}steps.tally.outputs.parameters.{{ . }}{{ `}}` }}"}}
      {{- end }}
  {{ include "sggm-step.noRetry" . }}
  steps:
    - - name: analyses
        template: analyses
        continueOn: {failed: true, error: true}
        arguments:
          parameters:
            {{- include "sggm-step.forward" (concat $places $inputs) | trim | nindent 12 }}
    - - name: tally
        template: tally
        arguments:
          parameters:
            {{- include "sggm-step.listing" . | nindent 12 }}
            {{- include "sggm-step.forward" $dryRun | trim | nindent 12 }}
    {{- if include "sggm-step.hasMetrics" $root }}
    - - name: count
        template: count-datasets
        # An event's run sees only its own dataset, and a dry run none.
        when: "{{ `{{=steps.tally.status == 'Succeeded' && inputs.parameters.event == '' && inputs.parameters['dry-run'] in ['', 'false']}}` }}"
        arguments:
          parameters:
            - {name: output, value: "{{ `{{inputs.parameters.output}}` }}"}
            - {name: waiting, value: "{{ `{{steps.tally.outputs.parameters.waiting_datasets}}` }}"}
            - {name: failed, value: "{{ `{{steps.tally.outputs.parameters.failed_datasets}}` }}"}
    {{- end }}
    - - name: fail
        template: fail
        when: >-
          {{ `{{=` }}steps.analyses.status != 'Succeeded'
          && (inputs.parameters['allow-failures'] != 'true' || steps.tally.outputs.parameters.causes == ''){{ `}}` }}
        arguments:
          parameters:
            - name: cause
              value: >-
                {{ `{{=` }}steps.tally.outputs.parameters.causes != '' ? steps.tally.outputs.parameters.causes
                : {{ include "sggm-step.failure" . }}{{ `}}` }}

- name: analyses
  inputs:
    parameters:
      - {name: input}
      - {name: output}
      {{- include "sggm-step.declare" $inputs | trim | nindent 6 }}
  parallelism: {{ int $root.Values.parallelism.datasets }}
  {{ include "sggm-step.noRetry" . }}
  steps:
    - - name: batch
        template: batch
        arguments:
          parameters:
            {{- include "sggm-step.listing" . | nindent 12 }}
            {{- include "sggm-step.forward" $batchOptions | trim | nindent 12 }}
    - - name: analyze
        template: stages
        withParam: "{{ `{{steps.batch.outputs.parameters.datasets}}` }}"
        arguments:
          parameters:
            - {name: input, value: "{{ `{{steps.batch.outputs.parameters.input}}{{=fromJSON(item)[0]}}` }}"}
            - {name: output, value: "{{ `{{steps.batch.outputs.parameters.output}}{{=fromJSON(item)[0]}}` }}"}
            - {name: record, value: "{{ `{{steps.batch.outputs.parameters.records}}{{=fromJSON(item)[0]}}` }}.json"}
            {{- include "sggm-step.forward" $parameters | trim | nindent 12 }}

{{ include "sggm-step.step" (dict "root" $root "command" "batch" "placement" "datasets" "flags" (append $listing "run") "options" $batchOptions "outputs" (list "datasets" "input" "output" "records")) }}

{{ include "sggm-step.step" (dict "root" $root "command" "tally" "placement" "datasets" "flags" (append $listing "run") "options" $dryRun "outputs" (append $outputs "causes") "globals" .globals) }}

# Lists all datasets, for a pipeline of your own.
{{ include "sggm-step.step" (dict "root" $root "command" "datasets" "flags" $listing "outputs" (list "datasets" "input" "output")) }}
{{- end }}
