{{- $account := include "sggm-step.serviceAccountName" . }}
{{- if .Values.serviceAccount.create }}
{{- include "sggm-step.serviceAccount" (dict "root" . "name" $account "annotations" .Values.serviceAccount.annotations) }}
---
{{- else if or .Values.image.pullSecrets .Values.serviceAccount.annotations }}
{{- fail "image.pullSecrets and serviceAccount.annotations go on the service account: with serviceAccount.create=false, put them on your own" }}
{{- end }}
{{ include "sggm-step.role" (dict "root" . "name" (include "sggm-step.fullname" .) "account" $account "group" "argoproj.io" "grants" (dict "workflowtaskresults" "create, patch")) }}
