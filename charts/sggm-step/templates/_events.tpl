{{/* The pod of the event source or the sensor. Takes root, account and whether it talks to the store. */}}
{{- define "sggm-step.eventsPod" -}}
{{- $root := .root }}
{{- $ca := and .store (include "sggm-step.caVolume" $root) -}}
metadata:
  {{- include "sggm-step.podMetadata" $root | nindent 2 }}
serviceAccountName: {{ quote .account }}
{{ include "sggm-step.podSettings" $root }}
{{- with $ca }}
volumes:
  {{- nindent 2 . }}
{{- end }}
container:
  securityContext: {{ include "sggm-step.containerSecurity" $root }}
  resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi}}
  {{- if .store }}
  {{- with include "sggm-step.storeEnv" $root }}
  env:
    {{- nindent 4 . }}
  {{- end }}
  {{- with $root.Values.s3.existingSecret }}
  envFrom:
    - secretRef: {name: {{ quote . }}}
  {{- end }}
  {{- end }}
  {{- if $ca }}
  volumeMounts:
    - {name: sggm-step-ca, mountPath: /etc/sggm-step/ca, readOnly: true}
  {{- end }}
{{- end }}

{{/*
The sensor's filter, in Lua. It spares the cluster a workflow for each result file
and each test event. `sggm-step datasets` has the last word on what is a dataset.
*/}}
{{- define "sggm-step.eventFilter" -}}
local prefix = {{ printf "%s/" (trimSuffix "/" .Values.events.prefix) | quote }}
local suffixes = { {{- range .Values.suffixes }}{{ lower . | quote }}, {{ end }}"/_success"}
local function byte(hex) return string.char(tonumber(hex, 16)) end
for _, record in ipairs(event.notification or (event.body or {}).Records or {}) do
  local key = record.s3.object.key:gsub("%+", " "):gsub("%%(%x%x)", byte)
  local uri = "s3://" .. record.s3.bucket.name .. "/" .. key
  if record.eventName:find("ObjectCreated:", 1, true) and uri:sub(1, #prefix) == prefix then
    for _, suffix in ipairs(suffixes) do
      if uri:sub(-#suffix):lower() == suffix then return true end
    end
  end
end
return false
{{- end }}
