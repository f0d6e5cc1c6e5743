{{- define "sggm-step.labels" -}}
app.kubernetes.io/name: sggm-step
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "sggm-step.image" -}}
{{- with .Values.image -}}
{{ .repository }}{{ if .digest }}@{{ .digest }}{{ else }}:{{ .tag | default $.Chart.AppVersion }}{{ end }}
{{- end }}
{{- end }}

{{- define "sggm-step.serviceAccountName" -}}
{{ .Values.serviceAccount.name | default .Release.Name }}
{{- end }}

{{/* A value as the text of a parameter. toJson keeps a million from becoming 1e+06. */}}
{{- define "sggm-step.text" -}}
{{- if kindIs "string" . }}{{ . }}
{{- else if kindIs "slice" . }}{{ join "," . }}
{{- else }}{{ toJson . }}
{{- end }}
{{- end }}

{{- define "sggm-step.podMetadata" -}}
labels:
  {{- merge (include "sggm-step.labels" . | fromYaml) .Values.pod.labels | toYaml | nindent 2 }}
{{- with .Values.pod.annotations }}
annotations:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{/* The fields that a pod of Argo Workflows and one of Argo Events have in common. */}}
{{- define "sggm-step.podSettings" -}}
securityContext:
  {{- toYaml .Values.pod.securityContext | nindent 2 }}
{{- with .Values.pod.nodeSelector }}
nodeSelector:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- with .Values.pod.tolerations }}
tolerations:
  {{- toYaml . | nindent 2 }}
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
{{- range $name, $value := dict "AWS_REGION" $s3.region "AWS_ENDPOINT_URL_S3" $s3.endpoint "SGGM_S3_ADDRESSING" $s3.addressing "SSL_CERT_DIR" $ca }}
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
