{{/*
The body of a container template. Takes root, the command, the inputs that become
its flags, the options that it gets through the environment, and its outputs. One
that users call themselves also takes defaults for its resources.

A template that is called by templateRef inherits nothing from our spec, so the
account, volumes and security settings all stand here.
*/}}
{{- define "sggm-step.step" -}}
{{- $root := .root }}
{{- $values := .root.Values }}
{{- $ca := include "sggm-step.caVolume" $root }}
{{- $security := include "sggm-step.containerSecurity" $root -}}
inputs:
  parameters:
    {{- range .flags }}
    - {name: {{ . }}}
    {{- end }}
    - {name: cpu{{ with .defaults }}, default: "{{ include "sggm-step.text" .cpu }}"{{ end }}}
    - {name: memory-mib{{ with .defaults }}, default: "{{ toJson .memoryMiB }}"{{ end }}}
    {{- with .options }}{{ include "sggm-step.declare" . | trim | nindent 4 }}{{ end }}
{{- with .outputs }}
outputs:
  parameters:
    {{- range . }}
    - {name: {{ . }}, valueFrom: {path: /tmp/parameters/{{ . }}, default: ""}}
    {{- end }}
{{- end }}
metadata:
  {{- $metadata := include "sggm-step.podMetadata" $root | fromYaml }}
  {{- if eq .command "fit" }}
  {{- $metadata = merge $metadata (dict "annotations" (dict "workflows.argoproj.io/progress" "0/100")) }}
  {{- end }}
  {{- toYaml $metadata | nindent 2 }}
serviceAccountName: {{ include "sggm-step.serviceAccountName" $root | quote }}
{{ include "sggm-step.podSettings" $root }}
activeDeadlineSeconds: {{ int64 $values.deadlines.stepSeconds }}
retryStrategy:
  limit: {{ int $values.retries.limit }}
  retryPolicy: Always
  backoff: {duration: {{ quote $values.retries.backoff }}, factor: 2}
  # A lost pod (Error, -1), Argo's own faults (64, 65), the store (75), a kill (137, 143).
  expression: >-
    (lastRetry.status == 'Error' || lastRetry.exitCode in ['-1', '64', '65', '75', '137', '143'])
    && !(lastRetry.exitCode != '75' && lastRetry.message contains 'deadline')
volumes:
  - {name: sggm-step-tmp, emptyDir: {}}
  {{- with $ca }}{{ nindent 2 . }}{{ end }}
{{- /* asFloat and asInt let nothing but a number into the patch. */}}
{{- $cpu := `{{=asFloat(inputs.parameters.cpu)}}` }}
{{- $base := `asInt(inputs.parameters['memory-mib'])` }}
{{- $memory := printf `{{=lastRetry.exitCode == '137' ? max(%s, min(%d, bitshl(%s, asInt(retries)))) : %s}}Mi` $base (int $values.retries.maxMemoryMiB) $base $base }}
{{- $helper := `{requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }` }}
podSpecPatch: |
  initContainers:
    - name: init
      securityContext: {{ $security }}
      resources: {{ $helper }}
  containers:
    - name: wait
      securityContext: {{ $security }}
      resources: {{ $helper }}
    - name: main
      resources:
        {{- range list "requests" "limits" }}
        {{ . }}:
          cpu: "{{ $cpu }}"
          memory: "{{ $memory }}"
        {{- end }}
container:
  image: {{ include "sggm-step.image" $root | quote }}
  imagePullPolicy: {{ $values.image.pullPolicy }}
  command: [/sggm-step]
  args:
    - {{ .command }}
    {{- range .flags }}
    - "--{{ . }}={{ include "sggm-step.literal" . }}"
    {{- end }}
    - --parameters-dir=/tmp/parameters
    - --termination-file=/dev/termination-log
  {{- $env := include "sggm-step.storeEnv" $root }}
  {{- if or $env .options }}
  env:
    {{- with $env }}{{ nindent 4 . }}{{ end }}
    {{- range .options }}
    - {name: SGGM_{{ .name | upper | replace "-" "_" }}, value: "{{ include "sggm-step.literal" .name }}"}
    {{- end }}
  {{- end }}
  {{- with $values.s3.existingSecret }}
  envFrom:
    - secretRef: {name: {{ quote . }}}
  {{- end }}
  securityContext: {{ $security }}
  volumeMounts:
    - {name: sggm-step-tmp, mountPath: /tmp}
    {{- if $ca }}
    - {name: sggm-step-ca, mountPath: /etc/sggm-step/ca, readOnly: true}
    {{- end }}
{{- end }}

{{/* Hands a step's resources to its container template. */}}
{{- define "sggm-step.resourcesOf" -}}
- {name: cpu, value: "{{ `{{` }}inputs.parameters.{{ . }}-cpu{{ `}}` }}"}
- {name: memory-mib, value: "{{ `{{` }}inputs.parameters.{{ . }}-memory-mib{{ `}}` }}"}
{{- end }}
