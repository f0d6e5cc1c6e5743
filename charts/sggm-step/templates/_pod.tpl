{{/*
The container template of a step, which retries what a new pod of the same size may get past.
It takes what sggm-step.step takes.

A template that is called by templateRef inherits nothing from our spec, so the
account, volumes and security settings all stand here.
*/}}
{{- define "sggm-step.pod" -}}
{{- $root := .root }}
{{- $values := .root.Values }}
{{- $ca := include "sggm-step.caVolume" $root }}
{{- $artifact := and (has "report" (.outputs | default list)) ($values.report).artifact -}}
- name: {{ .command }}-pod
  inputs:
    parameters:
      {{- range concat .flags (list "cpu" "memory-mib") }}
      - {name: {{ . }}}
      {{- end }}
      {{- with .options }}{{ include "sggm-step.declare" . | trim | nindent 6 }}{{ end }}
  outputs:
    parameters:
      {{- range append (.outputs | default list) "failure" }}
      - {name: {{ . }}, valueFrom: {path: /tmp/parameters/{{ . }}, default: ""}{{ if has . ($.globals | default list) }}, globalName: sggm-step-{{ . }}{{ end }}}
      {{- end }}
    {{- if $artifact }}
    artifacts:
      - {name: report, path: /tmp/report.html, optional: true, archive: {none: {}}}
    {{- end }}
  {{- include "sggm-step.podBasics" (dict "root" $root "step" (.placement | default .command)) | nindent 2 }}
  activeDeadlineSeconds: {{ int64 $values.deadlines.stepSeconds }}
  retryStrategy:
    limit: {{ int $values.retries.limit }}
    retryPolicy: Always
    backoff: {duration: {{ quote $values.retries.backoff }}, factor: 2}
    # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
    expression: >-
      !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
      || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
      || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
  volumes:
    - {name: sggm-step-tmp, emptyDir: {}}
    {{- with $ca }}{{ nindent 4 . }}{{ end }}
  {{- /* asFloat and asInt let nothing but a number into the patch. */}}
  {{- $cpu := `{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}` }}
  {{- $memory := printf "%sMi" (include "sggm-step.expression" (include "sggm-step.memory" .)) }}
  podSpecPatch: |
    {{- include "sggm-step.patch" (dict "root" $root "cpu" $cpu "memory" $memory "hasProgress" (eq .command "fit")) | nindent 4 }}
  container:
    {{- include "sggm-step.containerBasics" $root | nindent 4 }}
    args:
      - {{ .command }}
      {{- range .flags }}
      - "--{{ . }}={{ include "sggm-step.literal" . }}"
      {{- end }}
      {{- if $artifact }}
      - --report-copy=/tmp/report.html
      {{- end }}
      - --parameters-dir=/tmp/parameters
      - --termination-file=/dev/termination-log
    env:
      - {name: SGGM_S3_PATIENCE, value: {{ $values.s3.patience | default "20m" | quote }}}
      {{- with include "sggm-step.storeEnv" $root }}{{ nindent 6 . }}{{ end }}
      {{- range .options }}
      - {name: SGGM_{{ .name | upper | replace "-" "_" }}, value: "{{ include "sggm-step.literal" .name }}"}
      {{- end }}
    {{- with $values.s3.existingSecret }}
    envFrom:
      - secretRef: {name: {{ quote . }}}
    {{- end }}
    volumeMounts:
      - {name: sggm-step-tmp, mountPath: /tmp}
      {{- if $ca }}
      - {name: sggm-step-ca, mountPath: /etc/sggm-step/ca, readOnly: true}
      {{- end }}
{{- end }}

{{/* An expression for the parameter memory-mib as a number of MiB. The parameter may end in Mi or Gi. */}}
{{- define "sggm-step.memory" -}}
asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))
{{- end }}

{{/* Takes root, and perhaps a step. */}}
{{- define "sggm-step.podBasics" -}}
{{- $metadata := include "sggm-step.podMetadata" .root | fromYaml }}
{{- $_ := set $metadata.labels "sggm-step/template" (include "sggm-step.fullname" .root) }}
{{- if eq (.step | default "") "fit" }}
{{- $metadata = merge $metadata (dict "annotations" (dict "workflows.argoproj.io/progress" "0/100")) }}
{{- end -}}
metadata:
  {{- toYaml $metadata | nindent 2 }}
serviceAccountName: {{ include "sggm-step.serviceAccountName" .root | quote }}
{{ include "sggm-step.podSettings" . }}
{{- end }}

{{- define "sggm-step.containerBasics" -}}
image: {{ include "sggm-step.image" . | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
command: [/sggm-step]
securityContext: {{ include "sggm-step.containerSecurity" . }}
{{- end }}

{{/* A podSpecPatch. Takes root, the cpu and memory of the main container, and perhaps hasProgress. */}}
{{- define "sggm-step.patch" -}}
{{- $security := include "sggm-step.containerSecurity" .root }}
{{- $helper := `{requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }` }}
{{- if dig "patchArgoContainers" true .root.Values.pod -}}
initContainers:
  - name: init
    securityContext: {{ $security }}
    resources: {{ $helper }}
containers:
  - name: wait
    securityContext: {{ $security }}
    resources: {{ $helper }}
    {{- if .hasProgress }}
    {{- /* By default Argo passes progress on once a minute. */}}
    env: [{name: ARGO_PROGRESS_PATCH_TICK_DURATION, value: 10s}]
    {{- end }}
{{- else -}}
containers:
{{- end }}
  - name: main
    resources:
      {{- range list "requests" "limits" }}
      {{ . }}:
        cpu: "{{ $.cpu }}"
        memory: "{{ $.memory }}"
      {{- end }}
{{- end }}
