{{/*
A template that users call. It runs another one, and fails with the cause if that fails.
Takes root, name, inner (a template), inputs (parameters) and outputs (names).

Argo gives a failed template the message "child ... failed" and no outputs, and a
workflow the message of its entrypoint. So the template `fail` leaves the cause in a
global output, and an expression raises it here, as the one way to set that message.
Argo takes an error with the words that are replaced below for a reason to wait.
*/}}
{{- define "sggm-step.entrypoint" -}}
- name: {{ .name }}
  inputs:
    parameters:
      - {name: input}
      - {name: output}
      {{- include "sggm-step.declare" .inputs | trim | nindent 6 }}
  outputs:
    parameters:
      {{- range .outputs }}
      - name: {{ . }}
        valueFrom: {parameter: "{{ `{{` }}steps.{{ $.inner }}.outputs.parameters.{{ . }}{{ `}}` }}"}
        {{- if and ($.root.Values.exitHook).template (has . (splitList " " (include "sggm-step.news" $.root))) }}
        globalName: sggm-step-{{ . }}
        {{- end }}
      {{- end }}
  steps:
    - - name: {{ .inner }}
        template: {{ .inner }}
        continueOn: {failed: true, error: true}
        arguments:
          parameters:
            {{- include "sggm-step.forward" (concat (list (dict "name" "input") (dict "name" "output")) .inputs) | trim | nindent 12 }}
    - - name: fail
        template: fail
        when: "{{ `{{` }}steps.{{ .inner }}.status{{ `}}` }} != Succeeded"
        arguments:
          parameters:
            - name: cause
              value: |-
                {{ `{{=` }}sprig.fail(
                  replace(replace({{ include "sggm-step.failure" . }}, ' is missing', ' is absent'), 'not in env', 'not set'))
                {{ `}}` }}
{{- end }}

{{/* The counts that a prefix adds up, and that the exit hook gets. */}}
{{- define "sggm-step.news" -}}
findings new_findings rewired new_rewired
{{- end }}

{{/* An expression for the cause of a workflow's failure. */}}
{{- define "sggm-step.failure" -}}
(workflow?.outputs?.parameters?.['sggm-step-failure'] ?? 'the workflow passed its deadline, or could not start a pod')
{{- end }}

{{/*
The template that ends a step that has failed for good. It is a pod that fails, because only a pod has
outputs when it fails, and `argo retry` passes over a failed pod if anything after it has succeeded.
*/}}
{{- define "sggm-step.fail" -}}
- name: fail
  inputs:
    parameters:
      - {name: cause}
  outputs:
    parameters:
      - {name: failure, globalName: sggm-step-failure, valueFrom: {path: /tmp/parameters/failure, default: "the messages of the failed pods say why"}}
  {{- include "sggm-step.podBasics" (dict "root" .) | nindent 2 }}
  activeDeadlineSeconds: 300
  {{ include "sggm-step.noRetry" . }}
  volumes:
    - {name: sggm-step-tmp, emptyDir: {}}
  podSpecPatch: |
    {{- include "sggm-step.patch" (dict "root" . "cpu" "100m" "memory" "64Mi") | nindent 4 }}
  container:
    {{- include "sggm-step.containerBasics" . | nindent 4 }}
    args:
      - fail
      - "--cause={{ include "sggm-step.literal" "cause" }}"
      - --parameters-dir=/tmp/parameters
      - --termination-file=/dev/termination-log
    volumeMounts:
      - {name: sggm-step-tmp, mountPath: /tmp}
{{- end }}

{{/* The template that calls the user's own at the end of a workflow. */}}
{{- define "sggm-step.exitHook" -}}
{{- with .Values.exitHook -}}
- name: on-exit
  steps:
    - - name: hook
        templateRef:
          name: {{ required "exitHook.template needs exitHook.workflowTemplate" .workflowTemplate | quote }}
          template: {{ required "exitHook.workflowTemplate needs exitHook.template" .template | quote }}
          clusterScope: {{ .clusterScope | default false }}
        arguments:
          parameters:
            - {name: status, value: "{{ `{{workflow.status}}` }}"}
            - name: failure
              value: "{{ `{{=` }}workflow.status == 'Succeeded' ? '' : {{ include "sggm-step.failure" . }}{{ `}}` }}"
            - {name: output, value: "{{ `{{workflow.parameters.output}}` }}"}
            {{- range splitList " " (include "sggm-step.news" $) }}
            - name: {{ . }}
              value: "{{ `{{=` }}workflow.status == 'Succeeded' ? (workflow?.outputs?.parameters?.['sggm-step-{{ . }}'] ?? '0') : '0'{{ `}}` }}"
            {{- end }}
{{- end }}
{{- end }}
