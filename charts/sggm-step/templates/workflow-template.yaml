{{- $options := (include "sggm-step.options" . | fromYaml).list }}
{{- $parameters := (include "sggm-step.parameters" . | fromYaml).list }}
{{- $results := list "results" "subsets" "strata" "failed" "new_findings" -}}
apiVersion: argoproj.io/v1alpha1
kind: WorkflowTemplate
metadata:
  name: {{ quote .Release.Name }}
  labels:
    {{- include "sggm-step.labels" . | nindent 4 }}
  annotations:
    workflows.argoproj.io/description: Fits stratified Gaussian graphical models to expression data in S3.
    workflows.argoproj.io/version: ">= 3.7.0"
spec:
  entrypoint: analyze
  serviceAccountName: {{ include "sggm-step.serviceAccountName" . | quote }}
  activeDeadlineSeconds: {{ int64 .Values.deadlines.workflowSeconds }}
  workflowMetadata:
    labels:
      {{- include "sggm-step.labels" . | nindent 6 }}
  podGC: {strategy: {{ .Values.cleanUp.pods }}}
  ttlStrategy: {secondsAfterCompletion: {{ int .Values.cleanUp.workflowAfterSeconds }}}
  arguments:
    # An option that is left empty has the default of `sggm-step run`.
    parameters:
      - {name: input, description: "The s3:// URI of the expression matrix"}
      - {name: output, description: "The s3:// URI of the folder for the results"}
      {{- range $parameters }}
      - {name: {{ .name }}, value: {{ quote .default }}, description: {{ quote .description }}}
      {{- end }}

  templates:
    # One dataset: prepare, a pod for each shard of gene subsets, merge.
    - name: analyze
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          {{- include "sggm-step.declare" $parameters | trim | nindent 10 }}
      outputs:
        parameters:
          {{- range $results }}
          - {name: {{ . }}, valueFrom: {parameter: "{{ `{{` }}steps.merge.outputs.parameters.{{ . }}{{ `}}` }}"}}
          {{- end }}
      # Runs into one folder take turns, so the second of two alike finds the work done.
      synchronization:
        mutexes:
          - name: "sggm-step-{{ `{{=sprig.sha1sum(trimSuffix(inputs.parameters.output, '/'))}}` }}"
      parallelism: {{ int .Values.parallelism.shards }}
      steps:
        - - name: prepare
            template: prepare
            arguments:
              parameters:
                - {name: input, value: "{{ `{{inputs.parameters.input}}` }}"}
                - {name: output, value: "{{ `{{inputs.parameters.output}}` }}"}
                {{- include "sggm-step.resourcesOf" "prepare" | nindent 16 }}
                {{- include "sggm-step.forward" $options | trim | nindent 16 }}
        - - name: fit
            template: fit
            withSequence: {count: "{{ `{{steps.prepare.outputs.parameters.shards}}` }}"}
            arguments:
              parameters:
                - {name: output, value: "{{ `{{steps.prepare.outputs.parameters.output}}` }}"}
                - {name: shard, value: "{{ `{{item}}` }}"}
                {{- include "sggm-step.resourcesOf" "fit" | nindent 16 }}
        - - name: merge
            template: merge
            arguments:
              parameters:
                - {name: output, value: "{{ `{{steps.prepare.outputs.parameters.output}}` }}"}
                {{- include "sggm-step.resourcesOf" "merge" | nindent 16 }}

    # Every dataset in the folder `input`, or only those that `event` announces.
    # The results of <input>/<name> go to <output>/<name>/.
    - name: analyze-prefix
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes, default: {{ join "," .Values.suffixes | quote }}}
          - {name: event, default: ""}
          {{- include "sggm-step.declare" $parameters | trim | nindent 10 }}
      parallelism: {{ int .Values.parallelism.datasets }}
      steps:
        - - name: datasets
            template: datasets
            arguments:
              parameters:
                {{- range list "input" "output" "suffixes" "event" }}
                - {name: {{ . }}, value: "{{ `{{` }}inputs.parameters.{{ . }}{{ `}}` }}"}
                {{- end }}
                - {name: cpu, value: "0.5"}
                - {name: memory-mib, value: "256"}
        - - name: analyze
            template: analyze
            withParam: "{{ `{{steps.datasets.outputs.parameters.datasets}}` }}"
            arguments:
              parameters:
                - {name: input, value: "{{ `{{steps.datasets.outputs.parameters.input}}{{item}}` }}"}
                - {name: output, value: "{{ `{{steps.datasets.outputs.parameters.output}}{{item}}` }}"}
                {{- include "sggm-step.forward" $parameters | trim | nindent 16 }}

    # Tests the findings of the finished analysis in `results` on the samples of `input`.
    - name: replicate
      {{- include "sggm-step.step" (dict "root" . "command" "replicate" "flags" (list "results" "input" "output") "options" (include "sggm-step.replicateOptions" . | fromYaml).list "outputs" (list "results" "tested" "replicated") "defaults" .Values.resources.prepare) | nindent 6 }}

    - name: prepare
      {{- include "sggm-step.step" (dict "root" . "command" "prepare" "flags" (list "input" "output") "options" $options "outputs" (list "output" "shards")) | nindent 6 }}

    - name: fit
      {{- include "sggm-step.step" (dict "root" . "command" "fit" "flags" (list "output" "shard")) | nindent 6 }}

    - name: merge
      {{- include "sggm-step.step" (dict "root" . "command" "merge" "flags" (list "output") "outputs" $results) | nindent 6 }}

    - name: datasets
      {{- include "sggm-step.step" (dict "root" . "command" "datasets" "flags" (list "input" "output" "suffixes" "event") "outputs" (list "datasets" "input" "output")) | nindent 6 }}
