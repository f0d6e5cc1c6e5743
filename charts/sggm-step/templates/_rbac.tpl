{{/* A Role and its binding. Takes root, name, account, an API group, and grants: the verbs for each resource. */}}
{{- define "sggm-step.role" -}}
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: {{ quote .name }}
  {{- include "sggm-step.metadata" . | nindent 2 }}
rules:
  {{- range $resource, $verbs := .grants }}
  - apiGroups: [{{ quote $.group }}]
    resources: [{{ $resource }}]
    verbs: [{{ $verbs }}]
  {{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: {{ quote .name }}
  {{- include "sggm-step.metadata" . | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ quote .name }}}
subjects:
  - {kind: ServiceAccount, name: {{ quote .account }}}
{{- end }}

{{/* Takes root, name and annotations. */}}
{{- define "sggm-step.serviceAccount" -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ quote .name }}
  {{- include "sggm-step.metadata" . | nindent 2 }}
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end }}
