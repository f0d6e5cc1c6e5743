{{/*
`helm upgrade --reuse-values` gives the templates the values of the earlier release,
and none of the defaults that values.yaml has gained since. So a template must
work without any value that was added after the first release.
*/}}

{{- define "sggm-step.name" -}}
{{ .Values.nameOverride | default .Chart.Name | trunc 63 | trimSuffix "-" }}
{{- end }}

{{/* The name of the WorkflowTemplate and of most other objects. */}}
{{- define "sggm-step.fullname" -}}
{{- $name := include "sggm-step.name" . }}
{{- $full := printf "%s-%s" .Release.Name $name }}
{{- if or (eq $name "sggm-step") (hasSuffix (print "-" $name) (print "-" .Release.Name)) }}{{ $full = .Release.Name }}{{ end }}
{{- .Values.fullnameOverride | default $full | trunc 63 | trimSuffix "-" }}
{{- end }}

{{/* The labels and annotations of an object. Takes root, and perhaps more labels and annotations. */}}
{{- define "sggm-step.metadata" -}}
{{- $own := dict "app.kubernetes.io/name" (include "sggm-step.name" .root) "app.kubernetes.io/instance" .root.Release.Name -}}
labels:
  {{- merge $own (.labels | default dict) (.root.Values.commonLabels | default dict) | toYaml | nindent 2 }}
{{- with merge dict (.annotations | default dict) (.root.Values.commonAnnotations | default dict) }}
annotations:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{- define "sggm-step.image" -}}
{{- with .Values.image -}}
{{ .repository }}{{ if .digest }}@{{ .digest }}{{ else }}:{{ .tag | default $.Chart.AppVersion }}{{ end }}
{{- end }}
{{- end }}

{{- define "sggm-step.serviceAccountName" -}}
{{ .Values.serviceAccount.name | default (include "sggm-step.fullname" .) }}
{{- end }}

{{/* A value as the text of a parameter. toJson keeps a million from becoming 1e+06. */}}
{{- define "sggm-step.text" -}}
{{- if kindIs "string" . }}{{ . }}
{{- else if kindIs "slice" . }}{{ join "," . }}
{{- else }}{{ toJson . }}
{{- end }}
{{- end }}

{{/* An expression for Argo to evaluate. */}}
{{- define "sggm-step.expression" -}}
{{ `{{=` }}{{ . }}{{ `}}` }}
{{- end }}

{{/*
An expression for an output parameter that may be absent, and is then nil. Takes what has it (a step or the workflow) and its name.
Argo 3.7.11 to 3.7.15 and 4.0.2 to 4.0.6 wait for ever on a path that is absent, even behind ?. or ??, but do not look into a call.
*/}}
{{- define "sggm-step.output" -}}
get({{ index . 0 }}, 'outputs')?.parameters?.['{{ index . 1 }}']
{{- end }}

{{- define "sggm-step.podMetadata" -}}
{{ include "sggm-step.metadata" (dict "root" . "labels" .Values.pod.labels "annotations" .Values.pod.annotations) }}
{{- end }}

{{/* The fields that a pod of Argo Workflows and one of Argo Events have in common. Takes root, and perhaps a step. */}}
{{- define "sggm-step.podSettings" -}}
{{- $pod := .root.Values.pod }}
{{- $own := get (.root.Values.placement | default dict) (.step | default "") | default dict -}}
securityContext:
  {{- toYaml $pod.securityContext | nindent 2 }}
{{- with merge dict ($own.nodeSelector | default dict) ($pod.nodeSelector | default dict) }}
nodeSelector:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- with concat ($pod.tolerations | default list) ($own.tolerations | default list) }}
tolerations:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- with $own.affinity | default $pod.affinity }}
affinity:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- with $own.priorityClassName | default $pod.priorityClassName }}
priorityClassName: {{ quote . }}
{{- end }}
{{- end }}

{{- define "sggm-step.containerSecurity" -}}
{allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
{{- end }}

{{/* The volume of the custom authorities, or nothing. */}}
{{- define "sggm-step.caVolume" -}}
{{- with .Values.s3.ca }}
{{- if and .configMap .secret }}{{ fail "give s3.ca.configMap or s3.ca.secret, not both" }}{{ end }}
{{- if .configMap -}}
- name: sggm-step-ca
  configMap: {name: {{ quote .configMap }}, items: [{key: {{ quote .key }}, path: ca.crt}]}
{{- else if .secret -}}
- name: sggm-step-ca
  secret: {secretName: {{ quote .secret }}, items: [{key: {{ quote .key }}, path: ca.crt}]}
{{- end }}
{{- end }}
{{- end }}

{{/*
The variables that lead to the store, as a list. SSL_CERT_DIR adds to the public
authorities, where AWS_CA_BUNDLE would replace them and cut the pod off from STS.
*/}}
{{- define "sggm-step.storeEnv" -}}
{{- $env := list }}
{{- $ca := ternary "" "/etc/sggm-step/ca" (empty (include "sggm-step.caVolume" .)) }}
{{- $s3 := .Values.s3 }}
{{- $variables := dict "AWS_REGION" $s3.region "AWS_ENDPOINT_URL_S3" $s3.endpoint "SGGM_S3_ADDRESSING" $s3.addressing "SSL_CERT_DIR" $ca
  "SGGM_S3_ANONYMOUS" (join "," $s3.anonymousBuckets) "SGGM_S3_REQUESTER_PAYS" (join "," $s3.requesterPaysBuckets)
  "SGGM_S3_ENCRYPTION" $s3.encryption "SGGM_S3_KMS_KEY" $s3.kmsKey }}
{{- range $name, $value := $variables }}
{{- if $value }}{{ $env = append $env (dict "name" $name "value" $value) }}{{ end }}
{{- end }}
{{- with concat $env .Values.pod.env }}{{ toYaml . }}{{ end }}
{{- end }}

{{/* Fails unless results stay out of the folder of datasets. Takes the section's name, prefix and output. */}}
{{- define "sggm-step.checkApart" -}}
{{- $prefix := printf "%s/" (trimSuffix "/" .prefix) }}
{{- $output := printf "%s/" (trimSuffix "/" .output) }}
{{- if or (hasPrefix $prefix $output) (hasPrefix $output $prefix) }}
{{- fail (printf "%s.output and %s.prefix must not lie inside each other, or results would be taken for datasets" .section .section) }}
{{- end }}
{{- end }}

{{/* Fails if one section's results would be datasets to the other. Takes root, writer and watcher. */}}
{{- define "sggm-step.checkUnwatched" -}}
{{- $writer := get .root.Values .writer }}
{{- $watcher := get .root.Values .watcher }}
{{- if and $writer.enabled $watcher.enabled $watcher.prefix (hasPrefix (printf "%s/" (trimSuffix "/" $watcher.prefix)) (printf "%s/" $writer.output)) }}
{{- fail (printf "%s.output must not lie inside %s.prefix, or results would be taken for datasets" .writer .watcher) }}
{{- end }}
{{- end }}

{{/* How many workflows may run at a time, or nothing if there is no limit. */}}
{{- define "sggm-step.workflowLimit" -}}
{{ with dig "workflows" 4 .Values.parallelism }}{{ int . }}{{ end }}
{{- end }}

{{- define "sggm-step.hasMetrics" -}}
{{ if dig "enabled" true (.Values.metrics | default dict) }}true{{ end }}
{{- end }}

{{/* Keeps a workflow's own retry rule from applying again at each level of our templates. */}}
{{- define "sggm-step.noRetry" -}}
retryStrategy: {limit: 0}
{{- end }}
