{{- $options := (include "sggm-step.options" . | fromYaml).list }}
{{- $parameters := (include "sggm-step.parameters" . | fromYaml).list }}
{{- $news := splitList " " (include "sggm-step.news" .) }}
{{- $counts := concat (list "subsets" "strata" "failed" "supported") $news }}
{{- $results := concat (list "results" "report") $counts }}
{{- $listing := list (dict "name" "suffixes" "default" (join "," .Values.suffixes)) (dict "name" "event" "default" "") }}
{{- $hasHook := or (.Values.exitHook).template (.Values.exitHook).workflowTemplate }}
{{- $hasMetrics := dig "enabled" true (.Values.metrics | default dict) }}
{{- $about := dict "workflows.argoproj.io/version" ">= 3.7.0"
  "workflows.argoproj.io/description" "Fits stratified Gaussian graphical models to expression data in S3." -}}
apiVersion: argoproj.io/v1alpha1
kind: WorkflowTemplate
metadata:
  name: {{ include "sggm-step.fullname" . | quote }}
  {{- include "sggm-step.metadata" (dict "root" . "annotations" $about) | nindent 2 }}
spec:
  entrypoint: analyze
  serviceAccountName: {{ include "sggm-step.serviceAccountName" . | quote }}
  activeDeadlineSeconds: {{ int64 .Values.deadlines.workflowSeconds }}
  workflowMetadata:
    {{- include "sggm-step.metadata" (dict "root" .) | nindent 4 }}
  {{- if include "sggm-step.workflowLimit" . }}
  synchronization:
    semaphores:
      - configMapKeyRef: {name: {{ printf "%s-limit" (include "sggm-step.fullname" .) | quote }}, key: workflows}
  {{- end }}
  {{- if $hasHook }}
  onExit: on-exit
  {{- end }}
  {{- if $hasMetrics }}{{ include "sggm-step.workflowMetrics" . | nindent 2 }}{{ end }}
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
    # One dataset.
    {{- include "sggm-step.entrypoint" (dict "root" . "name" "analyze" "inner" "stages" "inputs" $parameters "outputs" (append $results "estimate")) | nindent 4 }}

    # Every dataset in the folder `input`, or only those that `event` announces.
    # The results of <input>/<name> go to <output>/<name>/.
    {{- include "sggm-step.entrypoint" (dict "root" . "name" "analyze-prefix" "inner" "each" "inputs" (concat $listing $parameters) "outputs" $news) | nindent 4 }}

    # prepare, a pod for each shard of gene subsets, merge. A dry run ends after prepare.
    - name: stages
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          {{- include "sggm-step.declare" $parameters | trim | nindent 10 }}
      outputs:
        parameters:
          {{- range $results }}
          - {name: {{ . }}, valueFrom: {parameter: "{{ `{{` }}steps.merge.outputs.parameters.{{ . }}{{ `}}` }}", default: "{{ if has . $counts }}0{{ end }}"}}
          {{- end }}
          - {name: estimate, valueFrom: {parameter: "{{ `{{steps.prepare.outputs.parameters.estimate}}` }}"}}
      # Runs into one folder take turns, so the second of two alike finds the work done.
      synchronization:
        mutexes:
          - name: "sggm-step-{{ `{{=sprig.sha1sum(trimSuffix(inputs.parameters.output, '/'))}}` }}"
      parallelism: {{ int .Values.parallelism.shards }}
      {{ include "sggm-step.noRetry" . }}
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
            when: "{{ `{{=steps.prepare.outputs.parameters.estimate == ''}}` }}"
            arguments:
              parameters:
                - {name: output, value: "{{ `{{steps.prepare.outputs.parameters.output}}` }}"}
                {{- include "sggm-step.resourcesOf" "merge" | nindent 16 }}
        {{- if $hasMetrics }}
        - - name: count
            template: count
            # A dry run, and an image of the first release, give no number of findings.
            when: "{{ `{{=steps.merge.status == 'Succeeded' && (steps.merge?.outputs?.parameters?.findings ?? '') != ''}}` }}"
            arguments:
              parameters:
                - {name: output, value: "{{ `{{inputs.parameters.output}}` }}"}
                - {name: findings, value: "{{ `{{steps.merge.outputs.parameters.findings}}` }}"}
                - {name: new_findings, value: "{{ `{{steps.merge.outputs.parameters.new_findings}}` }}"}
        {{- end }}

    - name: each
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          {{- include "sggm-step.declare" (concat $listing $parameters) | trim | nindent 10 }}
      outputs:
        parameters:
          {{- range $news }}
          - name: {{ . }}
            valueFrom:
              expression: "steps.datasets.outputs.parameters.datasets == '[]' ? '0' : string(sum(fromJSON(steps.analyze.outputs.parameters.{{ . }}), # == '' ? 0 : asInt(#)))"
          {{- end }}
      parallelism: {{ int .Values.parallelism.datasets }}
      {{ include "sggm-step.noRetry" . }}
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
            template: stages
            withParam: "{{ `{{steps.datasets.outputs.parameters.datasets}}` }}"
            arguments:
              parameters:
                - {name: input, value: "{{ `{{steps.datasets.outputs.parameters.input}}{{item}}` }}"}
                - {name: output, value: "{{ `{{steps.datasets.outputs.parameters.output}}{{item}}` }}"}
                {{- include "sggm-step.forward" $parameters | trim | nindent 16 }}

    # Tests the findings of the finished analysis in `results` on the samples of `input`.
    {{- include "sggm-step.step" (dict "root" . "command" "replicate" "flags" (list "results" "input" "output") "options" (include "sggm-step.replicateOptions" . | fromYaml).list "outputs" (list "results" "report" "tested" "replicated") "defaults" .Values.resources.prepare) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.step" (dict "root" . "command" "prepare" "flags" (list "input" "output") "options" $options "outputs" (list "output" "shards" "estimate")) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.step" (dict "root" . "command" "fit" "flags" (list "output" "shard")) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.step" (dict "root" . "command" "merge" "flags" (list "output") "outputs" $results) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.step" (dict "root" . "command" "datasets" "flags" (list "input" "output" "suffixes" "event") "outputs" (list "datasets" "input" "output")) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.fail" . | nindent 4 }}
    {{- if $hasMetrics }}{{ include "sggm-step.count" . | nindent 4 }}{{ end }}
    {{- if $hasHook }}{{ include "sggm-step.exitHook" . | nindent 4 }}{{ end }}
