{{/* The parameters that stand for flags of prepare, as a YAML list under the key "list". */}}
{{- define "sggm-step.options" -}}
list:
{{- range .Files.Get "options.yaml" | fromYamlArray }}
{{- range $name, $description := . }}
- {name: {{ $name }}, default: "", description: {{ quote $description }} }
{{- end }}
{{- end }}
{{- end }}

{{/* The parameters that stand for flags of replicate, in the same form. */}}
{{- define "sggm-step.replicateOptions" -}}
list:
{{- range .Files.Get "replicate-options.yaml" | fromYamlArray }}
{{- range $name, $description := . }}
- {name: {{ $name }}, default: ""}
{{- end }}
{{- end }}
{{- end }}

{{/* The options, and the resources of each step: all that an analysis takes besides input and output. */}}
{{- define "sggm-step.parameters" -}}
{{ include "sggm-step.options" . }}
{{- range $step := list "prepare" "fit" "merge" }}
{{- with get $.Values.resources $step }}
- {name: {{ $step }}-cpu, default: "{{ include "sggm-step.text" .cpu }}", description: Cores for a {{ $step }} pod}
- {name: {{ $step }}-memory-mib, default: "{{ toJson .memoryMiB }}", description: Memory for a {{ $step }} pod in MiB}
{{- end }}
{{- end }}
{{- end }}

{{/* Declares a list of parameters as a template's inputs. */}}
{{- define "sggm-step.declare" -}}
{{- range . }}
- {name: {{ .name }}, default: {{ quote .default }}}
{{- end }}
{{- end }}

{{/* Hands a list of parameters on to the next template. */}}
{{- define "sggm-step.forward" -}}
{{- range . }}
- {name: {{ .name }}, value: "{{ `{{` }}inputs.parameters.{{ .name }}{{ `}}` }}"}
{{- end }}
{{- end }}

{{/*
An input parameter for a container's arguments or environment. Kubernetes would
expand $(NAME) there, also to a credential, unless each dollar sign is doubled.
*/}}
{{- define "sggm-step.literal" -}}
{{ `{{=` }}replace(inputs.parameters['{{ . }}'], '$', '$$'){{ `}}` }}
{{- end }}

{{/* The arguments of a scheduled or triggered run. Takes root, section and input. */}}
{{- define "sggm-step.arguments" -}}
{{- $values := get .root.Values .section }}
{{- $known := ternary (list "batch-size" "allow-failures") list (not (empty $values.prefix)) }}
{{- range (include "sggm-step.parameters" .root | fromYaml).list }}{{ $known = append $known .name }}{{ end -}}
- {name: input, value: {{ quote .input }}}
- {name: output, value: {{ required (printf "%s.output is required" .section) $values.output | quote }}}
{{- range $name, $value := $values.parameters }}
{{- if not (has $name $known) }}
{{- fail (printf "%s.parameters.%s is not a parameter; there are: %s" $.section $name (join ", " $known)) }}
{{- end }}
- {name: {{ $name }}, value: {{ include "sggm-step.text" $value | quote }}}
{{- end }}
{{- end }}
