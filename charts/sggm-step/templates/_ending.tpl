{{/*
A template that users call. It runs another one, and fails with the cause if that fails.
Takes root, name, inner (a template), inputs (parameters), outputs (names), and those of them that are globals.

Argo gives a failed template the message "child ... failed" and no outputs, and a
workflow the message of its entrypoint. So the template `fail` leaves the cause in a
global output, and an expression raises it here, as the one way to set that message.
Argo takes an error with the words that are replaced below for a reason to wait. Before 3.7.11 it
passes over the error and runs `fail`, which has no such input, so the last pod's message has the cause.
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
        {{- if has . ($.globals | default list) }}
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
              value: {{ include "sggm-step.expression" (include "sggm-step.failure" .) | toRawJson }}
            - name: raise
              value: |-
                {{ `{{=` }}steps.{{ .inner }}.status == 'Succeeded' ? '' :
                sprig.fail(
                  replace(replace({{ include "sggm-step.failure" . }}, ' is missing', ' is absent'), 'not in env', 'not set'))
                {{ `}}` }}
{{- end }}

{{/* The counts that a prefix adds up, and that the exit hook gets. */}}
{{- define "sggm-step.news" -}}
findings new_findings rewired new_rewired
{{- end }}

{{/* The further outputs of a prefix, which the exit hook gets too. */}}
{{- define "sggm-step.backlog" -}}
waiting_datasets failed_datasets failed_names
{{- end }}

{{/* An expression for the cause of a workflow's failure. */}}
{{- define "sggm-step.failure" -}}
({{ include "sggm-step.output" (list "workflow" "sggm-step-failure") }} ?? 'the workflow passed its deadline, or could not start a pod')
{{- end }}

{{/*
The template that ends a step that has failed for good. It is a pod that fails, because only a pod has
outputs when it fails, and `argo retry` passes over a failed pod if anything after it has succeeded.
In a batch it also enters the cause in the dataset's record. It has to start even if the store's Secret is missing.
*/}}
{{- define "sggm-step.fail" -}}
{{- $ca := include "sggm-step.caVolume" . -}}
- name: fail
  inputs:
    parameters:
      - {name: cause}
      - {name: record, default: ""}
  outputs:
    parameters:
      - {name: failure, globalName: sggm-step-failure, valueFrom: {path: /tmp/parameters/failure, default: "the messages of the failed pods say why"}}
  {{- include "sggm-step.podBasics" (dict "root" .) | nindent 2 }}
  activeDeadlineSeconds: 300
  {{ include "sggm-step.noRetry" . }}
  volumes:
    - {name: sggm-step-tmp, emptyDir: {}}
    {{- with $ca }}{{ replace "items:" "optional: true, items:" . | nindent 4 }}{{ end }}
  podSpecPatch: |
    {{- include "sggm-step.patch" (dict "root" . "cpu" "100m" "memory" "64Mi") | nindent 4 }}
  container:
    {{- include "sggm-step.containerBasics" . | nindent 4 }}
    args:
      - fail
      - "--cause={{ include "sggm-step.literal" "cause" }}"
      - --parameters-dir=/tmp/parameters
      - --termination-file=/dev/termination-log
    env:
      - {name: SGGM_RECORD, value: "{{ include "sggm-step.literal" "record" }}"}
      {{- with include "sggm-step.storeEnv" . }}{{ nindent 6 . }}{{ end }}
    {{- with .Values.s3.existingSecret }}
    envFrom:
      - secretRef: {name: {{ quote . }}, optional: true}
    {{- end }}
    volumeMounts:
      - {name: sggm-step-tmp, mountPath: /tmp}
      {{- if $ca }}
      - {name: sggm-step-ca, mountPath: /etc/sggm-step/ca, readOnly: true}
      {{- end }}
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
            {{- range splitList " " (print (include "sggm-step.news" $) " " (include "sggm-step.backlog" $)) }}
            - name: {{ . }}
              value: "{{ `{{=` }}{{ include "sggm-step.output" (list "workflow" (print "sggm-step-" .)) }} ?? '{{ ternary "[]" "0" (eq . "failed_names") }}'{{ `}}` }}"
            {{- end }}
{{- end }}
{{- end }}
