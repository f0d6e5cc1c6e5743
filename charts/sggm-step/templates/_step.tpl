{{/*
The template of a step, and that of its pod. Takes root, the command, the inputs that
become its flags, the options that it gets through the environment, and its outputs.
One that users call themselves also takes defaults for its resources. One that works on a
dataset takes hasRecord, and one that lists datasets takes the name of their placement.

After an out-of-memory kill the step calls itself with twice the memory. A retry
rule could not do that: it sees only the last attempt, and so forgets a kill as
soon as a pod is lost for another reason.
*/}}
{{- define "sggm-step.step" -}}
{{- $retries := .root.Values.retries }}
{{- $pod := printf "steps.%s" .command }}
{{- $memory := include "sggm-step.memory" . }}
{{- $inputs := .options | default list }}
{{- range reverse .flags }}{{ $inputs = prepend $inputs (dict "name" .) }}{{ end }}
{{- $exit := printf "(get(%s, 'exitCode') ?? '-1')" $pod }}
{{- $failure := include "sggm-step.output" (list $pod "failure") }}
{{- /* A container that was lost has exit code 137 too, but then nothing is left to report the outputs. Asking for the status makes Argo wait for the pod. */}}
{{- $killed := printf "%s.status != 'Succeeded' && (%s == '71' || %s == '137' && (%s ?? 'lost') == '')" $pod $exit $exit $failure }}
{{- $record := ternary (list (dict "name" "record")) list (.hasRecord | default false) }}
{{- $grows := printf "%s && %s < %d && asInt(inputs.parameters.kills) < %d" $killed $memory (int $retries.maxMemoryMiB) (int $retries.limit) -}}
- name: {{ .command }}
  inputs:
    parameters:
      {{- range .flags }}
      - {name: {{ . }}}
      {{- end }}
      - {name: cpu{{ with .defaults }}, default: "{{ include "sggm-step.text" .cpu }}"{{ end }}}
      - {name: memory-mib{{ with .defaults }}, default: "{{ toJson .memoryMiB }}"{{ end }}}
      - {name: kills, default: "0"}
      {{- if .hasRecord }}
      - {name: record, default: ""}
      {{- end }}
      {{- with .options }}{{ include "sggm-step.declare" . | trim | nindent 6 }}{{ end }}
  {{- with .outputs }}
  outputs:
    parameters:
      {{- range . }}
      - name: {{ . }}
        valueFrom: {expression: "{{ $pod }}.status == 'Succeeded' ? {{ $pod }}.outputs.parameters.{{ . }} : steps.larger.outputs.parameters.{{ . }}"}
      {{- end }}
  {{- end }}
  {{ include "sggm-step.noRetry" . }}
  steps:
    - - name: {{ .command }}
        template: {{ .command }}-pod
        continueOn: {failed: true, error: true}
        arguments:
          parameters:
            {{- include "sggm-step.forward" (concat $inputs (list (dict "name" "cpu") (dict "name" "memory-mib"))) | trim | nindent 12 }}
    - - name: larger
        template: {{ .command }}
        when: {{ include "sggm-step.expression" $grows | toRawJson }}
        arguments:
          parameters:
            - name: memory-mib
              value: {{ include "sggm-step.expression" (printf "min(%d, 2 * %s)" (int $retries.maxMemoryMiB) $memory) | toRawJson }}
            - {name: kills, value: "{{ `{{=asInt(inputs.parameters.kills) + 1}}` }}"}
            {{- include "sggm-step.forward" (concat $inputs $record (list (dict "name" "cpu"))) | trim | nindent 12 }}
      - name: fail
        template: fail
        when: {{ include "sggm-step.expression" (printf "%s.status != 'Succeeded' && !(%s)" $pod $grows) | toRawJson }}
        arguments:
          parameters:
            {{- with $record }}{{ include "sggm-step.forward" . | trim | nindent 12 }}{{ end }}
            - name: cause
              value: >-
                {{ .command }}: {{ `{{=` }}{{ $killed }}
                ? 'out of memory with ' + string({{ $memory }}) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                : {{ $exit }} in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                : ({{ $failure }} ?? '') != '' ? {{ $failure }}
                : {{ $exit }} == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                : 'its pod did not start or was lost (exit code ' + {{ $exit }} + ', cpu ' + inputs.parameters.cpu
                + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'{{ `}}` }}

{{ include "sggm-step.pod" . }}
{{- end }}

{{/* Hands a step's resources to its template, with the dataset's record. */}}
{{- define "sggm-step.resourcesOf" -}}
- {name: cpu, value: "{{ `{{` }}inputs.parameters.{{ . }}-cpu{{ `}}` }}"}
- {name: memory-mib, value: "{{ `{{` }}inputs.parameters.{{ . }}-memory-mib{{ `}}` }}"}
- {name: record, value: "{{ `{{inputs.parameters.record}}` }}"}
{{- end }}
