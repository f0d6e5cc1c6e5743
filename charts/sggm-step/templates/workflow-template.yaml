{{- $options := (include "sggm-step.options" . | fromYaml).list }}
{{- $parameters := (include "sggm-step.parameters" . | fromYaml).list }}
{{- $news := splitList " " (include "sggm-step.news" .) }}
{{- $counts := concat (list "subsets" "strata" "failed" "supported") $news }}
{{- $results := concat (list "results" "report") $counts }}
{{- $hasHook := or (.Values.exitHook).template (.Values.exitHook).workflowTemplate }}
{{- $globals := ternary list (concat $news (splitList " " (include "sggm-step.backlog" .))) (empty $hasHook) }}
{{- $hasMetrics := include "sggm-step.hasMetrics" . }}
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
    {{- include "sggm-step.entrypoint" (dict "root" . "name" "analyze" "inner" "stages" "inputs" $parameters "outputs" (append $results "estimate") "globals" $globals) | nindent 4 }}

    # The datasets in the folder `input` that are due, or only those that `event` announces.
    # The results of <input>/<name> go to <output>/<name>/.
    {{- include "sggm-step.prefix" (dict "root" . "globals" $globals) | nindent 4 }}

    # prepare, a pod for each shard of gene subsets, merge. A dry run ends after prepare.
    - name: stages
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: record, default: ""}  # where a dataset of a batch has the cause of its failure entered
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
            # A dry run, and an image of an earlier release, give no such numbers.
            when: "{{ `{{=` }}steps.merge.status == 'Succeeded' && ({{ include "sggm-step.output" (list "steps.merge" "findings") }} ?? '') != ''{{ `}}` }}"
            arguments:
              parameters:
                - {name: output, value: "{{ `{{inputs.parameters.output}}` }}"}
                {{- range $news }}
                - name: {{ . }}
                  value: "{{ `{{=` }}steps.merge.status == 'Succeeded' ? asInt('0' + ({{ include "sggm-step.output" (list "steps.merge" .) }} ?? '')) : 0{{ `}}` }}"
                {{- end }}
        {{- end }}

    # Tests the findings of the finished analysis in `results` on the samples of `input`.
    {{- include "sggm-step.step" (dict "root" . "command" "replicate" "flags" (list "results" "input" "output") "options" (include "sggm-step.replicateOptions" . | fromYaml).list "outputs" (list "results" "report" "tested" "replicated") "defaults" .Values.resources.prepare) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.step" (dict "root" . "command" "prepare" "hasRecord" true "flags" (list "input" "output") "options" $options "outputs" (list "output" "shards" "estimate")) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.step" (dict "root" . "command" "fit" "hasRecord" true "flags" (list "output" "shard")) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.step" (dict "root" . "command" "merge" "hasRecord" true "flags" (list "output") "outputs" $results) | nindent 4 }}
{{ "" }}
    {{- include "sggm-step.fail" . | nindent 4 }}
    {{- if $hasMetrics }}{{ include "sggm-step.count" . | nindent 4 }}{{ end }}
    {{- if $hasHook }}{{ include "sggm-step.exitHook" . | nindent 4 }}{{ end }}
