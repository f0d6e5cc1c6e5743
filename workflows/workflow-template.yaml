# Generated from charts/sggm-step by workflows/generate. See docs/deployment.md.
apiVersion: argoproj.io/v1alpha1
kind: WorkflowTemplate
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
  annotations:
    workflows.argoproj.io/description: Fits stratified Gaussian graphical models to expression
      data in S3.
    workflows.argoproj.io/version: '>= 3.7.0'
spec:
  entrypoint: analyze
  serviceAccountName: "sggm-step"
  activeDeadlineSeconds: 172800
  workflowMetadata:
    labels:
      app.kubernetes.io/instance: sggm-step
      app.kubernetes.io/name: sggm-step
  synchronization:
    semaphores:
      - configMapKeyRef: {name: "sggm-step-limit", key: workflows}
  metrics:
    prometheus:
      - name: sggm_step_runs_total
        help: Workflows that have ended
        labels:
          - {key: template, value: "sggm-step"}
          - {key: workflow_namespace, value: "{{workflow.namespace}}"}
          - {key: status, value: "{{workflow.status}}"}
        counter: {value: "1"}
      - name: sggm_step_run_duration_seconds
        help: The time from the start of a workflow to its end, without its wait for a turn
        labels:
          - {key: template, value: "sggm-step"}
          - {key: workflow_namespace, value: "{{workflow.namespace}}"}
          - {key: status, value: "{{workflow.status}}"}
        histogram: {value: "{{workflow.duration}}", buckets: [60, 300, 900, 3600, 14400, 43200, 172800]}
      - name: sggm_step_last_success_timestamp_seconds
        help: When a workflow last succeeded
        when: "{{workflow.status}} == Succeeded"
        labels:
          - {key: template, value: "sggm-step"}
          - {key: workflow_namespace, value: "{{workflow.namespace}}"}
          - {key: scheduled, value: "{{='scheduledTime' in workflow}}"}
        gauge: {realtime: false, value: "{{=now().Unix()}}"}
  podGC: {strategy: OnWorkflowSuccess}
  ttlStrategy: {secondsAfterCompletion: 604800}
  arguments:
    # An option that is left empty has the default of `sggm-step run`.
    parameters:
      - {name: input, description: "The s3:// URI of the expression matrix"}
      - {name: output, description: "The s3:// URI of the folder for the results"}
      - {name: overwrite, value: "", description: "true to replace a different analysis in the output folder; of the same one, check every file and repair what is damaged"}
      - {name: versioned, value: "", description: "true to write to <output>/<fingerprint>/, compare with the version before, and point <output>/latest.json at it"}
      - {name: recompute, value: "", description: "true to search again, with this release's method, although the output holds the same analysis"}
      - {name: shards, value: "", description: "the most shards to pack the subsets into, up to 500"}
      - {name: keep-versions, value: "", description: "with --versioned, delete all but the newest N finished versions (default: all stay)"}
      - {name: dry-run, value: "", description: "true to read and plan, write nothing, and print the subsets, the shards and an estimate of CPU time and memory"}
      - {name: transform, value: "", description: "none, log2 (of x+1, before normalization) or rank-normal (per gene, after it)"}
      - {name: normalize, value: "", description: "auto, quantile or none; auto is quantile from 100 genes up"}
      - {name: max-missing, value: "", description: "leave out a gene that is missing in more than this share of the samples"}
      - {name: max-tied, value: "", description: "leave out a gene that has one value in more than this share of the samples, from 0.5 to 1"}
      - {name: covariates, value: "", description: "the URI of a sample sheet whose columns are regressed out of every gene"}
      - {name: covariate-columns, value: "", description: "use only these columns of the sample sheet; separated by commas"}
      - {name: categorical, value: "", description: "columns of either sample sheet whose numbers are labels, such as batches 1, 2 and 3; separated by commas"}
      - {name: gene-sets, value: "", description: "the URI of gene sets: GMT, GMX, JSON, a table or a list; each set gets a graph"}
      - {name: genes, value: "", description: "fit one graph to these genes; separated by commas"}
      - {name: focus, value: "", description: "ask what modulates these genes: each gets a subset of its closest partners, and a test against each of --context-genes; separated by commas"}
      - {name: top, value: "", description: "without gene sets, use the N most variable genes; auto is 1000, 0 is all"}
      - {name: subset-size, value: "", description: "group those genes into modules of up to N; 0 is one graph; auto is 30, or 0 for data of up to 100 genes"}
      - {name: gene-names, value: "", description: "the URI of a table of gene ids and symbols (default: the matrix's own second id column)"}
      - {name: contexts, value: "", description: "the URI of a sample sheet; finds the links that vary with its columns"}
      - {name: context-columns, value: "", description: "test only these columns of the sheet of --contexts; separated by commas"}
      - {name: context-genes, value: "", description: "the genes to try as a link's context: neighbours (its common ones; the default), subset, all (the default with --focus), or the URI of a list"}
      - {name: programmes, value: "", description: "test the N leading expression programmes (principal components) as contexts; auto is 6 from 100 genes up, 0 is none"}
      - {name: pairs, value: "", description: "the pairs to test against the columns of --contexts: graph (its edges; the default) or all"}
      - {name: no-findings, value: "", description: "true to test no link against a context, and write no findings table"}
      - {name: subject-column, value: "", description: "the column, in the sheet of --contexts or --covariates, that names each sample's patient, donor or specimen; tests then count those"}
      - {name: gamma, value: "", description: "extended BIC: an edge among d genes costs 2 G log d more; 0 is plain BIC"}
      - {name: kappa, value: "", description: "instead of --gamma: an edge costs log(K d)/2 more"}
      - {name: min-block, value: "", description: "the fewest samples in a block (default: 5% of the samples, and at least 10)"}
      - {name: no-strata, value: "", description: "true to search only plain decomposable graphs"}
      - {name: effort, value: "", description: "multiply the search's number of steps by this factor"}
      - {name: seed, value: "", description: "the seed of all random choices"}
      - {name: impute, value: "", description: "true to fill scattered missing values for the search, so that subsets keep their samples; tests use measured values only"}
      - {name: permutations, value: "", description: "the most permutations in the test of a stratum; 0 turns the test off"}
      - {name: resamples, value: "", description: "repeat the search on this many subsamples, for stability and held-out gain"}
      - {name: genes-in, value: "", description: "auto, rows or columns; auto goes by the format, the ids and the header, never by the shape"}
      - {name: id-column, value: "", description: "the header or number of the column that names the rows, or none (default: detected)"}
      - {name: ignore-columns, value: "", description: "columns that hold no expression values; separated by commas"}
      - {name: keep-columns, value: "", description: "columns or rows to read as values although their names, such as Length or age, say otherwise; separated by commas"}
      - {name: long-columns, value: "", description: "the columns GENE,SAMPLE,VALUE of a table in long form (default: detected); separated by commas"}
      - {name: measure, value: "", description: "where each sample has several columns, the text that marks those to read, or all (default: detected)"}
      - {name: leave-out, value: "", description: "the names of genes or samples to leave out; separated by commas"}
      - {name: sample-column, value: "", description: "the header of the column that names the samples in a sample sheet (default: detected)"}
      - {name: sheet, value: "", description: "the name of the sheet to read from an xlsx workbook"}
      - {name: header-row, value: "", description: "the line, from 1, that names the columns (default: detected)"}
      - {name: delimiter, value: "", description: "auto, tab, comma, semicolon, pipe or space"}
      - {name: decimal, value: "", description: "the decimal mark: auto, point or comma"}
      - {name: encoding, value: "", description: "auto, or the encoding of other text than UTF-8 and Windows-1252, such as windows-1250 or shift_jis"}
      - {name: missing-values, value: "", description: "texts that mark a missing value, beyond NA, NaN, null and the like; separated by commas"}
      - {name: duplicates, value: "", description: "for genes of one name: highest (keep the highest mean), first, mean, sum or error"}
      - {name: max-cells, value: "", description: "refuse a table of more than N cells (default: 4 billion)"}
      - {name: max-line-bytes, value: "", description: "refuse a line of more than N bytes (default: 64 MiB)"}
      - {name: max-decompressed-bytes, value: "", description: "refuse a file that decompresses to more than N bytes (default: 128 GiB)"}
      - {name: prepare-cpu, value: "1", description: "Cores for a prepare pod"}
      - {name: prepare-memory-mib, value: "2048", description: "Memory for a prepare pod in MiB"}
      - {name: fit-cpu, value: "1", description: "Cores for a fit pod"}
      - {name: fit-memory-mib, value: "1024", description: "Memory for a fit pod in MiB"}
      - {name: merge-cpu, value: "1", description: "Cores for a merge pod"}
      - {name: merge-memory-mib, value: "2048", description: "Memory for a merge pod in MiB"}

  templates:
    # One dataset.
    - name: analyze
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
          - {name: prepare-cpu, default: "1"}
          - {name: prepare-memory-mib, default: "2048"}
          - {name: fit-cpu, default: "1"}
          - {name: fit-memory-mib, default: "1024"}
          - {name: merge-cpu, default: "1"}
          - {name: merge-memory-mib, default: "2048"}
      outputs:
        parameters:
          - name: results
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.results}}"}
          - name: report
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.report}}"}
          - name: subsets
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.subsets}}"}
          - name: strata
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.strata}}"}
          - name: failed
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.failed}}"}
          - name: supported
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.supported}}"}
          - name: findings
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.findings}}"}
          - name: new_findings
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.new_findings}}"}
          - name: rewired
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.rewired}}"}
          - name: new_rewired
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.new_rewired}}"}
          - name: estimate
            valueFrom: {parameter: "{{steps.stages.outputs.parameters.estimate}}"}
      steps:
        - - name: stages
            template: stages
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: prepare-cpu, value: "{{inputs.parameters.prepare-cpu}}"}
                - {name: prepare-memory-mib, value: "{{inputs.parameters.prepare-memory-mib}}"}
                - {name: fit-cpu, value: "{{inputs.parameters.fit-cpu}}"}
                - {name: fit-memory-mib, value: "{{inputs.parameters.fit-memory-mib}}"}
                - {name: merge-cpu, value: "{{inputs.parameters.merge-cpu}}"}
                - {name: merge-memory-mib, value: "{{inputs.parameters.merge-memory-mib}}"}
        - - name: fail
            template: fail
            when: "{{steps.stages.status}} != Succeeded"
            arguments:
              parameters:
                - name: cause
                  value: "{{=(get(workflow, 'outputs')?.parameters?.['sggm-step-failure'] ?? 'the workflow passed its deadline, or could not start a pod')}}"
                - name: raise
                  value: |-
                    {{=steps.stages.status == 'Succeeded' ? '' :
                    sprig.fail(
                      replace(replace((get(workflow, 'outputs')?.parameters?.['sggm-step-failure'] ?? 'the workflow passed its deadline, or could not start a pod'), ' is missing', ' is absent'), 'not in env', 'not set'))
                    }}

    # The datasets in the folder `input` that are due, or only those that `event` announces.
    # The results of <input>/<name> go to <output>/<name>/.
    - name: analyze-prefix
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes, default: ".parquet,.arrow,.feather,.csv,.tsv,.csv.gz,.tsv.gz"}
          - {name: event, default: ""}
          - {name: batch-size, default: ""}
          - {name: allow-failures, default: ""}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
          - {name: prepare-cpu, default: "1"}
          - {name: prepare-memory-mib, default: "2048"}
          - {name: fit-cpu, default: "1"}
          - {name: fit-memory-mib, default: "1024"}
          - {name: merge-cpu, default: "1"}
          - {name: merge-memory-mib, default: "2048"}
      outputs:
        parameters:
          - name: findings
            valueFrom: {parameter: "{{steps.each.outputs.parameters.findings}}"}
          - name: new_findings
            valueFrom: {parameter: "{{steps.each.outputs.parameters.new_findings}}"}
          - name: rewired
            valueFrom: {parameter: "{{steps.each.outputs.parameters.rewired}}"}
          - name: new_rewired
            valueFrom: {parameter: "{{steps.each.outputs.parameters.new_rewired}}"}
          - name: waiting_datasets
            valueFrom: {parameter: "{{steps.each.outputs.parameters.waiting_datasets}}"}
          - name: failed_datasets
            valueFrom: {parameter: "{{steps.each.outputs.parameters.failed_datasets}}"}
          - name: failed_names
            valueFrom: {parameter: "{{steps.each.outputs.parameters.failed_names}}"}
      steps:
        - - name: each
            template: each
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: batch-size, value: "{{inputs.parameters.batch-size}}"}
                - {name: allow-failures, value: "{{inputs.parameters.allow-failures}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: prepare-cpu, value: "{{inputs.parameters.prepare-cpu}}"}
                - {name: prepare-memory-mib, value: "{{inputs.parameters.prepare-memory-mib}}"}
                - {name: fit-cpu, value: "{{inputs.parameters.fit-cpu}}"}
                - {name: fit-memory-mib, value: "{{inputs.parameters.fit-memory-mib}}"}
                - {name: merge-cpu, value: "{{inputs.parameters.merge-cpu}}"}
                - {name: merge-memory-mib, value: "{{inputs.parameters.merge-memory-mib}}"}
        - - name: fail
            template: fail
            when: "{{steps.each.status}} != Succeeded"
            arguments:
              parameters:
                - name: cause
                  value: "{{=(get(workflow, 'outputs')?.parameters?.['sggm-step-failure'] ?? 'the workflow passed its deadline, or could not start a pod')}}"
                - name: raise
                  value: |-
                    {{=steps.each.status == 'Succeeded' ? '' :
                    sprig.fail(
                      replace(replace((get(workflow, 'outputs')?.parameters?.['sggm-step-failure'] ?? 'the workflow passed its deadline, or could not start a pod'), ' is missing', ' is absent'), 'not in env', 'not set'))
                    }}
    
    - name: each
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes, default: ".parquet,.arrow,.feather,.csv,.tsv,.csv.gz,.tsv.gz"}
          - {name: event, default: ""}
          - {name: batch-size, default: ""}
          - {name: allow-failures, default: ""}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
          - {name: prepare-cpu, default: "1"}
          - {name: prepare-memory-mib, default: "2048"}
          - {name: fit-cpu, default: "1"}
          - {name: fit-memory-mib, default: "1024"}
          - {name: merge-cpu, default: "1"}
          - {name: merge-memory-mib, default: "2048"}
      outputs:
        parameters:
          - {name: findings, valueFrom: {parameter: "{{steps.tally.outputs.parameters.findings}}"}}
          - {name: new_findings, valueFrom: {parameter: "{{steps.tally.outputs.parameters.new_findings}}"}}
          - {name: rewired, valueFrom: {parameter: "{{steps.tally.outputs.parameters.rewired}}"}}
          - {name: new_rewired, valueFrom: {parameter: "{{steps.tally.outputs.parameters.new_rewired}}"}}
          - {name: waiting_datasets, valueFrom: {parameter: "{{steps.tally.outputs.parameters.waiting_datasets}}"}}
          - {name: failed_datasets, valueFrom: {parameter: "{{steps.tally.outputs.parameters.failed_datasets}}"}}
          - {name: failed_names, valueFrom: {parameter: "{{steps.tally.outputs.parameters.failed_names}}"}}
      retryStrategy: {limit: 0}
      steps:
        - - name: analyses
            template: analyses
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: batch-size, value: "{{inputs.parameters.batch-size}}"}
                - {name: allow-failures, value: "{{inputs.parameters.allow-failures}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: prepare-cpu, value: "{{inputs.parameters.prepare-cpu}}"}
                - {name: prepare-memory-mib, value: "{{inputs.parameters.prepare-memory-mib}}"}
                - {name: fit-cpu, value: "{{inputs.parameters.fit-cpu}}"}
                - {name: fit-memory-mib, value: "{{inputs.parameters.fit-memory-mib}}"}
                - {name: merge-cpu, value: "{{inputs.parameters.merge-cpu}}"}
                - {name: merge-memory-mib, value: "{{inputs.parameters.merge-memory-mib}}"}
        - - name: tally
            template: tally
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: run, value: "{{workflow.uid}}"}
                - {name: cpu, value: "0.5"}
                - {name: memory-mib, value: "256"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
        - - name: count
            template: count-datasets
            # An event's run sees only its own dataset, and a dry run none.
            when: "{{=steps.tally.status == 'Succeeded' && inputs.parameters.event == '' && inputs.parameters['dry-run'] in ['', 'false']}}"
            arguments:
              parameters:
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: waiting, value: "{{steps.tally.outputs.parameters.waiting_datasets}}"}
                - {name: failed, value: "{{steps.tally.outputs.parameters.failed_datasets}}"}
        - - name: fail
            template: fail
            when: >-
              {{=steps.analyses.status != 'Succeeded'
              && (inputs.parameters['allow-failures'] != 'true' || steps.tally.outputs.parameters.causes == '')}}
            arguments:
              parameters:
                - name: cause
                  value: >-
                    {{=steps.tally.outputs.parameters.causes != '' ? steps.tally.outputs.parameters.causes
                    : (get(workflow, 'outputs')?.parameters?.['sggm-step-failure'] ?? 'the workflow passed its deadline, or could not start a pod')}}
    
    - name: analyses
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes, default: ".parquet,.arrow,.feather,.csv,.tsv,.csv.gz,.tsv.gz"}
          - {name: event, default: ""}
          - {name: batch-size, default: ""}
          - {name: allow-failures, default: ""}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
          - {name: prepare-cpu, default: "1"}
          - {name: prepare-memory-mib, default: "2048"}
          - {name: fit-cpu, default: "1"}
          - {name: fit-memory-mib, default: "1024"}
          - {name: merge-cpu, default: "1"}
          - {name: merge-memory-mib, default: "2048"}
      parallelism: 2
      retryStrategy: {limit: 0}
      steps:
        - - name: batch
            template: batch
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: run, value: "{{workflow.uid}}"}
                - {name: cpu, value: "0.5"}
                - {name: memory-mib, value: "256"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: batch-size, value: "{{inputs.parameters.batch-size}}"}
        - - name: analyze
            template: stages
            withParam: "{{steps.batch.outputs.parameters.datasets}}"
            arguments:
              parameters:
                - {name: input, value: "{{steps.batch.outputs.parameters.input}}{{=fromJSON(item)[0]}}"}
                - {name: output, value: "{{steps.batch.outputs.parameters.output}}{{=fromJSON(item)[0]}}"}
                - {name: record, value: "{{steps.batch.outputs.parameters.records}}{{=fromJSON(item)[0]}}.json"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: prepare-cpu, value: "{{inputs.parameters.prepare-cpu}}"}
                - {name: prepare-memory-mib, value: "{{inputs.parameters.prepare-memory-mib}}"}
                - {name: fit-cpu, value: "{{inputs.parameters.fit-cpu}}"}
                - {name: fit-memory-mib, value: "{{inputs.parameters.fit-memory-mib}}"}
                - {name: merge-cpu, value: "{{inputs.parameters.merge-cpu}}"}
                - {name: merge-memory-mib, value: "{{inputs.parameters.merge-memory-mib}}"}
    
    - name: batch
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes}
          - {name: event}
          - {name: run}
          - {name: cpu}
          - {name: memory-mib}
          - {name: kills, default: "0"}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
          - {name: batch-size, default: ""}
      outputs:
        parameters:
          - name: datasets
            valueFrom: {expression: "steps.batch.status == 'Succeeded' ? steps.batch.outputs.parameters.datasets : steps.larger.outputs.parameters.datasets"}
          - name: input
            valueFrom: {expression: "steps.batch.status == 'Succeeded' ? steps.batch.outputs.parameters.input : steps.larger.outputs.parameters.input"}
          - name: output
            valueFrom: {expression: "steps.batch.status == 'Succeeded' ? steps.batch.outputs.parameters.output : steps.larger.outputs.parameters.output"}
          - name: records
            valueFrom: {expression: "steps.batch.status == 'Succeeded' ? steps.batch.outputs.parameters.records : steps.larger.outputs.parameters.records"}
      retryStrategy: {limit: 0}
      steps:
        - - name: batch
            template: batch-pod
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: run, value: "{{inputs.parameters.run}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: batch-size, value: "{{inputs.parameters.batch-size}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.memory-mib}}"}
        - - name: larger
            template: batch
            when: "{{=steps.batch.status != 'Succeeded' && ((get(steps.batch, 'exitCode') ?? '-1') == '71' || (get(steps.batch, 'exitCode') ?? '-1') == '137' && (get(steps.batch, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4}}"
            arguments:
              parameters:
                - name: memory-mib
                  value: "{{=min(32768, 2 * asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)))}}"
                - {name: kills, value: "{{=asInt(inputs.parameters.kills) + 1}}"}
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: run, value: "{{inputs.parameters.run}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: batch-size, value: "{{inputs.parameters.batch-size}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
          - name: fail
            template: fail
            when: "{{=steps.batch.status != 'Succeeded' && !(steps.batch.status != 'Succeeded' && ((get(steps.batch, 'exitCode') ?? '-1') == '71' || (get(steps.batch, 'exitCode') ?? '-1') == '137' && (get(steps.batch, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4)}}"
            arguments:
              parameters:
                - name: cause
                  value: >-
                    batch: {{=steps.batch.status != 'Succeeded' && ((get(steps.batch, 'exitCode') ?? '-1') == '71' || (get(steps.batch, 'exitCode') ?? '-1') == '137' && (get(steps.batch, 'outputs')?.parameters?.['failure'] ?? 'lost') == '')
                    ? 'out of memory with ' + string(asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                    : (get(steps.batch, 'exitCode') ?? '-1') in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                    : (get(steps.batch, 'outputs')?.parameters?.['failure'] ?? '') != '' ? get(steps.batch, 'outputs')?.parameters?.['failure']
                    : (get(steps.batch, 'exitCode') ?? '-1') == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                    : 'its pod did not start or was lost (exit code ' + (get(steps.batch, 'exitCode') ?? '-1') + ', cpu ' + inputs.parameters.cpu
                    + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'}}
    
    - name: batch-pod
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes}
          - {name: event}
          - {name: run}
          - {name: cpu}
          - {name: memory-mib}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
          - {name: batch-size, default: ""}
      outputs:
        parameters:
          - {name: datasets, valueFrom: {path: /tmp/parameters/datasets, default: ""}}
          - {name: input, valueFrom: {path: /tmp/parameters/input, default: ""}}
          - {name: output, valueFrom: {path: /tmp/parameters/output, default: ""}}
          - {name: records, valueFrom: {path: /tmp/parameters/records, default: ""}}
          - {name: failure, valueFrom: {path: /tmp/parameters/failure, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 43200
      retryStrategy:
        limit: 4
        retryPolicy: Always
        backoff: {duration: "10s", factor: 2}
        # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
        expression: >-
          !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
          || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
          || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
          - name: main
            resources:
              requests:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
              limits:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - batch
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - "--suffixes={{=replace(inputs.parameters['suffixes'], '$', '$$')}}"
          - "--event={{=replace(inputs.parameters['event'], '$', '$$')}}"
          - "--run={{=replace(inputs.parameters['run'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_S3_PATIENCE, value: "20m"}
          - {name: SGGM_OVERWRITE, value: "{{=replace(inputs.parameters['overwrite'], '$', '$$')}}"}
          - {name: SGGM_VERSIONED, value: "{{=replace(inputs.parameters['versioned'], '$', '$$')}}"}
          - {name: SGGM_RECOMPUTE, value: "{{=replace(inputs.parameters['recompute'], '$', '$$')}}"}
          - {name: SGGM_SHARDS, value: "{{=replace(inputs.parameters['shards'], '$', '$$')}}"}
          - {name: SGGM_KEEP_VERSIONS, value: "{{=replace(inputs.parameters['keep-versions'], '$', '$$')}}"}
          - {name: SGGM_DRY_RUN, value: "{{=replace(inputs.parameters['dry-run'], '$', '$$')}}"}
          - {name: SGGM_TRANSFORM, value: "{{=replace(inputs.parameters['transform'], '$', '$$')}}"}
          - {name: SGGM_NORMALIZE, value: "{{=replace(inputs.parameters['normalize'], '$', '$$')}}"}
          - {name: SGGM_MAX_MISSING, value: "{{=replace(inputs.parameters['max-missing'], '$', '$$')}}"}
          - {name: SGGM_MAX_TIED, value: "{{=replace(inputs.parameters['max-tied'], '$', '$$')}}"}
          - {name: SGGM_COVARIATES, value: "{{=replace(inputs.parameters['covariates'], '$', '$$')}}"}
          - {name: SGGM_COVARIATE_COLUMNS, value: "{{=replace(inputs.parameters['covariate-columns'], '$', '$$')}}"}
          - {name: SGGM_CATEGORICAL, value: "{{=replace(inputs.parameters['categorical'], '$', '$$')}}"}
          - {name: SGGM_GENE_SETS, value: "{{=replace(inputs.parameters['gene-sets'], '$', '$$')}}"}
          - {name: SGGM_GENES, value: "{{=replace(inputs.parameters['genes'], '$', '$$')}}"}
          - {name: SGGM_FOCUS, value: "{{=replace(inputs.parameters['focus'], '$', '$$')}}"}
          - {name: SGGM_TOP, value: "{{=replace(inputs.parameters['top'], '$', '$$')}}"}
          - {name: SGGM_SUBSET_SIZE, value: "{{=replace(inputs.parameters['subset-size'], '$', '$$')}}"}
          - {name: SGGM_GENE_NAMES, value: "{{=replace(inputs.parameters['gene-names'], '$', '$$')}}"}
          - {name: SGGM_CONTEXTS, value: "{{=replace(inputs.parameters['contexts'], '$', '$$')}}"}
          - {name: SGGM_CONTEXT_COLUMNS, value: "{{=replace(inputs.parameters['context-columns'], '$', '$$')}}"}
          - {name: SGGM_CONTEXT_GENES, value: "{{=replace(inputs.parameters['context-genes'], '$', '$$')}}"}
          - {name: SGGM_PROGRAMMES, value: "{{=replace(inputs.parameters['programmes'], '$', '$$')}}"}
          - {name: SGGM_PAIRS, value: "{{=replace(inputs.parameters['pairs'], '$', '$$')}}"}
          - {name: SGGM_NO_FINDINGS, value: "{{=replace(inputs.parameters['no-findings'], '$', '$$')}}"}
          - {name: SGGM_SUBJECT_COLUMN, value: "{{=replace(inputs.parameters['subject-column'], '$', '$$')}}"}
          - {name: SGGM_GAMMA, value: "{{=replace(inputs.parameters['gamma'], '$', '$$')}}"}
          - {name: SGGM_KAPPA, value: "{{=replace(inputs.parameters['kappa'], '$', '$$')}}"}
          - {name: SGGM_MIN_BLOCK, value: "{{=replace(inputs.parameters['min-block'], '$', '$$')}}"}
          - {name: SGGM_NO_STRATA, value: "{{=replace(inputs.parameters['no-strata'], '$', '$$')}}"}
          - {name: SGGM_EFFORT, value: "{{=replace(inputs.parameters['effort'], '$', '$$')}}"}
          - {name: SGGM_SEED, value: "{{=replace(inputs.parameters['seed'], '$', '$$')}}"}
          - {name: SGGM_IMPUTE, value: "{{=replace(inputs.parameters['impute'], '$', '$$')}}"}
          - {name: SGGM_PERMUTATIONS, value: "{{=replace(inputs.parameters['permutations'], '$', '$$')}}"}
          - {name: SGGM_RESAMPLES, value: "{{=replace(inputs.parameters['resamples'], '$', '$$')}}"}
          - {name: SGGM_GENES_IN, value: "{{=replace(inputs.parameters['genes-in'], '$', '$$')}}"}
          - {name: SGGM_ID_COLUMN, value: "{{=replace(inputs.parameters['id-column'], '$', '$$')}}"}
          - {name: SGGM_IGNORE_COLUMNS, value: "{{=replace(inputs.parameters['ignore-columns'], '$', '$$')}}"}
          - {name: SGGM_KEEP_COLUMNS, value: "{{=replace(inputs.parameters['keep-columns'], '$', '$$')}}"}
          - {name: SGGM_LONG_COLUMNS, value: "{{=replace(inputs.parameters['long-columns'], '$', '$$')}}"}
          - {name: SGGM_MEASURE, value: "{{=replace(inputs.parameters['measure'], '$', '$$')}}"}
          - {name: SGGM_LEAVE_OUT, value: "{{=replace(inputs.parameters['leave-out'], '$', '$$')}}"}
          - {name: SGGM_SAMPLE_COLUMN, value: "{{=replace(inputs.parameters['sample-column'], '$', '$$')}}"}
          - {name: SGGM_SHEET, value: "{{=replace(inputs.parameters['sheet'], '$', '$$')}}"}
          - {name: SGGM_HEADER_ROW, value: "{{=replace(inputs.parameters['header-row'], '$', '$$')}}"}
          - {name: SGGM_DELIMITER, value: "{{=replace(inputs.parameters['delimiter'], '$', '$$')}}"}
          - {name: SGGM_DECIMAL, value: "{{=replace(inputs.parameters['decimal'], '$', '$$')}}"}
          - {name: SGGM_ENCODING, value: "{{=replace(inputs.parameters['encoding'], '$', '$$')}}"}
          - {name: SGGM_MISSING_VALUES, value: "{{=replace(inputs.parameters['missing-values'], '$', '$$')}}"}
          - {name: SGGM_DUPLICATES, value: "{{=replace(inputs.parameters['duplicates'], '$', '$$')}}"}
          - {name: SGGM_MAX_CELLS, value: "{{=replace(inputs.parameters['max-cells'], '$', '$$')}}"}
          - {name: SGGM_MAX_LINE_BYTES, value: "{{=replace(inputs.parameters['max-line-bytes'], '$', '$$')}}"}
          - {name: SGGM_MAX_DECOMPRESSED_BYTES, value: "{{=replace(inputs.parameters['max-decompressed-bytes'], '$', '$$')}}"}
          - {name: SGGM_BATCH_SIZE, value: "{{=replace(inputs.parameters['batch-size'], '$', '$$')}}"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}
    
    - name: tally
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes}
          - {name: event}
          - {name: run}
          - {name: cpu}
          - {name: memory-mib}
          - {name: kills, default: "0"}
          - {name: dry-run, default: ""}
      outputs:
        parameters:
          - name: findings
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.findings : steps.larger.outputs.parameters.findings"}
          - name: new_findings
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.new_findings : steps.larger.outputs.parameters.new_findings"}
          - name: rewired
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.rewired : steps.larger.outputs.parameters.rewired"}
          - name: new_rewired
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.new_rewired : steps.larger.outputs.parameters.new_rewired"}
          - name: waiting_datasets
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.waiting_datasets : steps.larger.outputs.parameters.waiting_datasets"}
          - name: failed_datasets
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.failed_datasets : steps.larger.outputs.parameters.failed_datasets"}
          - name: failed_names
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.failed_names : steps.larger.outputs.parameters.failed_names"}
          - name: causes
            valueFrom: {expression: "steps.tally.status == 'Succeeded' ? steps.tally.outputs.parameters.causes : steps.larger.outputs.parameters.causes"}
      retryStrategy: {limit: 0}
      steps:
        - - name: tally
            template: tally-pod
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: run, value: "{{inputs.parameters.run}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.memory-mib}}"}
        - - name: larger
            template: tally
            when: "{{=steps.tally.status != 'Succeeded' && ((get(steps.tally, 'exitCode') ?? '-1') == '71' || (get(steps.tally, 'exitCode') ?? '-1') == '137' && (get(steps.tally, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4}}"
            arguments:
              parameters:
                - name: memory-mib
                  value: "{{=min(32768, 2 * asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)))}}"
                - {name: kills, value: "{{=asInt(inputs.parameters.kills) + 1}}"}
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: run, value: "{{inputs.parameters.run}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
          - name: fail
            template: fail
            when: "{{=steps.tally.status != 'Succeeded' && !(steps.tally.status != 'Succeeded' && ((get(steps.tally, 'exitCode') ?? '-1') == '71' || (get(steps.tally, 'exitCode') ?? '-1') == '137' && (get(steps.tally, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4)}}"
            arguments:
              parameters:
                - name: cause
                  value: >-
                    tally: {{=steps.tally.status != 'Succeeded' && ((get(steps.tally, 'exitCode') ?? '-1') == '71' || (get(steps.tally, 'exitCode') ?? '-1') == '137' && (get(steps.tally, 'outputs')?.parameters?.['failure'] ?? 'lost') == '')
                    ? 'out of memory with ' + string(asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                    : (get(steps.tally, 'exitCode') ?? '-1') in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                    : (get(steps.tally, 'outputs')?.parameters?.['failure'] ?? '') != '' ? get(steps.tally, 'outputs')?.parameters?.['failure']
                    : (get(steps.tally, 'exitCode') ?? '-1') == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                    : 'its pod did not start or was lost (exit code ' + (get(steps.tally, 'exitCode') ?? '-1') + ', cpu ' + inputs.parameters.cpu
                    + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'}}
    
    - name: tally-pod
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes}
          - {name: event}
          - {name: run}
          - {name: cpu}
          - {name: memory-mib}
          - {name: dry-run, default: ""}
      outputs:
        parameters:
          - {name: findings, valueFrom: {path: /tmp/parameters/findings, default: ""}}
          - {name: new_findings, valueFrom: {path: /tmp/parameters/new_findings, default: ""}}
          - {name: rewired, valueFrom: {path: /tmp/parameters/rewired, default: ""}}
          - {name: new_rewired, valueFrom: {path: /tmp/parameters/new_rewired, default: ""}}
          - {name: waiting_datasets, valueFrom: {path: /tmp/parameters/waiting_datasets, default: ""}}
          - {name: failed_datasets, valueFrom: {path: /tmp/parameters/failed_datasets, default: ""}}
          - {name: failed_names, valueFrom: {path: /tmp/parameters/failed_names, default: ""}}
          - {name: causes, valueFrom: {path: /tmp/parameters/causes, default: ""}}
          - {name: failure, valueFrom: {path: /tmp/parameters/failure, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 43200
      retryStrategy:
        limit: 4
        retryPolicy: Always
        backoff: {duration: "10s", factor: 2}
        # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
        expression: >-
          !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
          || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
          || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
          - name: main
            resources:
              requests:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
              limits:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - tally
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - "--suffixes={{=replace(inputs.parameters['suffixes'], '$', '$$')}}"
          - "--event={{=replace(inputs.parameters['event'], '$', '$$')}}"
          - "--run={{=replace(inputs.parameters['run'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_S3_PATIENCE, value: "20m"}
          - {name: SGGM_DRY_RUN, value: "{{=replace(inputs.parameters['dry-run'], '$', '$$')}}"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}
    
    # Lists all datasets, for a pipeline of your own.
    - name: datasets
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes}
          - {name: event}
          - {name: cpu}
          - {name: memory-mib}
          - {name: kills, default: "0"}
      outputs:
        parameters:
          - name: datasets
            valueFrom: {expression: "steps.datasets.status == 'Succeeded' ? steps.datasets.outputs.parameters.datasets : steps.larger.outputs.parameters.datasets"}
          - name: input
            valueFrom: {expression: "steps.datasets.status == 'Succeeded' ? steps.datasets.outputs.parameters.input : steps.larger.outputs.parameters.input"}
          - name: output
            valueFrom: {expression: "steps.datasets.status == 'Succeeded' ? steps.datasets.outputs.parameters.output : steps.larger.outputs.parameters.output"}
      retryStrategy: {limit: 0}
      steps:
        - - name: datasets
            template: datasets-pod
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.memory-mib}}"}
        - - name: larger
            template: datasets
            when: "{{=steps.datasets.status != 'Succeeded' && ((get(steps.datasets, 'exitCode') ?? '-1') == '71' || (get(steps.datasets, 'exitCode') ?? '-1') == '137' && (get(steps.datasets, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4}}"
            arguments:
              parameters:
                - name: memory-mib
                  value: "{{=min(32768, 2 * asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)))}}"
                - {name: kills, value: "{{=asInt(inputs.parameters.kills) + 1}}"}
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
          - name: fail
            template: fail
            when: "{{=steps.datasets.status != 'Succeeded' && !(steps.datasets.status != 'Succeeded' && ((get(steps.datasets, 'exitCode') ?? '-1') == '71' || (get(steps.datasets, 'exitCode') ?? '-1') == '137' && (get(steps.datasets, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4)}}"
            arguments:
              parameters:
                - name: cause
                  value: >-
                    datasets: {{=steps.datasets.status != 'Succeeded' && ((get(steps.datasets, 'exitCode') ?? '-1') == '71' || (get(steps.datasets, 'exitCode') ?? '-1') == '137' && (get(steps.datasets, 'outputs')?.parameters?.['failure'] ?? 'lost') == '')
                    ? 'out of memory with ' + string(asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                    : (get(steps.datasets, 'exitCode') ?? '-1') in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                    : (get(steps.datasets, 'outputs')?.parameters?.['failure'] ?? '') != '' ? get(steps.datasets, 'outputs')?.parameters?.['failure']
                    : (get(steps.datasets, 'exitCode') ?? '-1') == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                    : 'its pod did not start or was lost (exit code ' + (get(steps.datasets, 'exitCode') ?? '-1') + ', cpu ' + inputs.parameters.cpu
                    + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'}}
    
    - name: datasets-pod
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes}
          - {name: event}
          - {name: cpu}
          - {name: memory-mib}
      outputs:
        parameters:
          - {name: datasets, valueFrom: {path: /tmp/parameters/datasets, default: ""}}
          - {name: input, valueFrom: {path: /tmp/parameters/input, default: ""}}
          - {name: output, valueFrom: {path: /tmp/parameters/output, default: ""}}
          - {name: failure, valueFrom: {path: /tmp/parameters/failure, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 43200
      retryStrategy:
        limit: 4
        retryPolicy: Always
        backoff: {duration: "10s", factor: 2}
        # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
        expression: >-
          !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
          || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
          || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
          - name: main
            resources:
              requests:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
              limits:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - datasets
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - "--suffixes={{=replace(inputs.parameters['suffixes'], '$', '$$')}}"
          - "--event={{=replace(inputs.parameters['event'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_S3_PATIENCE, value: "20m"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    # prepare, a pod for each shard of gene subsets, merge. A dry run ends after prepare.
    - name: stages
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: record, default: ""}  # where a dataset of a batch has the cause of its failure entered
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
          - {name: prepare-cpu, default: "1"}
          - {name: prepare-memory-mib, default: "2048"}
          - {name: fit-cpu, default: "1"}
          - {name: fit-memory-mib, default: "1024"}
          - {name: merge-cpu, default: "1"}
          - {name: merge-memory-mib, default: "2048"}
      outputs:
        parameters:
          - {name: results, valueFrom: {parameter: "{{steps.merge.outputs.parameters.results}}", default: ""}}
          - {name: report, valueFrom: {parameter: "{{steps.merge.outputs.parameters.report}}", default: ""}}
          - {name: subsets, valueFrom: {parameter: "{{steps.merge.outputs.parameters.subsets}}", default: "0"}}
          - {name: strata, valueFrom: {parameter: "{{steps.merge.outputs.parameters.strata}}", default: "0"}}
          - {name: failed, valueFrom: {parameter: "{{steps.merge.outputs.parameters.failed}}", default: "0"}}
          - {name: supported, valueFrom: {parameter: "{{steps.merge.outputs.parameters.supported}}", default: "0"}}
          - {name: findings, valueFrom: {parameter: "{{steps.merge.outputs.parameters.findings}}", default: "0"}}
          - {name: new_findings, valueFrom: {parameter: "{{steps.merge.outputs.parameters.new_findings}}", default: "0"}}
          - {name: rewired, valueFrom: {parameter: "{{steps.merge.outputs.parameters.rewired}}", default: "0"}}
          - {name: new_rewired, valueFrom: {parameter: "{{steps.merge.outputs.parameters.new_rewired}}", default: "0"}}
          - {name: estimate, valueFrom: {parameter: "{{steps.prepare.outputs.parameters.estimate}}"}}
      # Runs into one folder take turns, so the second of two alike finds the work done.
      synchronization:
        mutexes:
          - name: "sggm-step-{{=sprig.sha1sum(trimSuffix(inputs.parameters.output, '/'))}}"
      parallelism: 32
      retryStrategy: {limit: 0}
      steps:
        - - name: prepare
            template: prepare
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: cpu, value: "{{inputs.parameters.prepare-cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.prepare-memory-mib}}"}
                - {name: record, value: "{{inputs.parameters.record}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
        - - name: fit
            template: fit
            withSequence: {count: "{{steps.prepare.outputs.parameters.shards}}"}
            arguments:
              parameters:
                - {name: output, value: "{{steps.prepare.outputs.parameters.output}}"}
                - {name: shard, value: "{{item}}"}
                - {name: cpu, value: "{{inputs.parameters.fit-cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.fit-memory-mib}}"}
                - {name: record, value: "{{inputs.parameters.record}}"}
        - - name: merge
            template: merge
            when: "{{=steps.prepare.outputs.parameters.estimate == ''}}"
            arguments:
              parameters:
                - {name: output, value: "{{steps.prepare.outputs.parameters.output}}"}
                - {name: cpu, value: "{{inputs.parameters.merge-cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.merge-memory-mib}}"}
                - {name: record, value: "{{inputs.parameters.record}}"}
        - - name: count
            template: count
            # A dry run, and an image of an earlier release, give no such numbers.
            when: "{{=steps.merge.status == 'Succeeded' && (get(steps.merge, 'outputs')?.parameters?.['findings'] ?? '') != ''}}"
            arguments:
              parameters:
                - {name: output, value: "{{inputs.parameters.output}}"}
                - name: findings
                  value: "{{=steps.merge.status == 'Succeeded' ? asInt('0' + (get(steps.merge, 'outputs')?.parameters?.['findings'] ?? '')) : 0}}"
                - name: new_findings
                  value: "{{=steps.merge.status == 'Succeeded' ? asInt('0' + (get(steps.merge, 'outputs')?.parameters?.['new_findings'] ?? '')) : 0}}"
                - name: rewired
                  value: "{{=steps.merge.status == 'Succeeded' ? asInt('0' + (get(steps.merge, 'outputs')?.parameters?.['rewired'] ?? '')) : 0}}"
                - name: new_rewired
                  value: "{{=steps.merge.status == 'Succeeded' ? asInt('0' + (get(steps.merge, 'outputs')?.parameters?.['new_rewired'] ?? '')) : 0}}"

    # Tests the findings of the finished analysis in `results` on the samples of `input`.
    - name: replicate
      inputs:
        parameters:
          - {name: results}
          - {name: input}
          - {name: output}
          - {name: cpu, default: "1"}
          - {name: memory-mib, default: "2048"}
          - {name: kills, default: "0"}
          - {name: overwrite, default: ""}
          - {name: contexts, default: ""}
          - {name: subject-column, default: ""}
          - {name: gene-names, default: ""}
          - {name: exclude-shared, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
      outputs:
        parameters:
          - name: results
            valueFrom: {expression: "steps.replicate.status == 'Succeeded' ? steps.replicate.outputs.parameters.results : steps.larger.outputs.parameters.results"}
          - name: report
            valueFrom: {expression: "steps.replicate.status == 'Succeeded' ? steps.replicate.outputs.parameters.report : steps.larger.outputs.parameters.report"}
          - name: tested
            valueFrom: {expression: "steps.replicate.status == 'Succeeded' ? steps.replicate.outputs.parameters.tested : steps.larger.outputs.parameters.tested"}
          - name: replicated
            valueFrom: {expression: "steps.replicate.status == 'Succeeded' ? steps.replicate.outputs.parameters.replicated : steps.larger.outputs.parameters.replicated"}
      retryStrategy: {limit: 0}
      steps:
        - - name: replicate
            template: replicate-pod
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: results, value: "{{inputs.parameters.results}}"}
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: exclude-shared, value: "{{inputs.parameters.exclude-shared}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.memory-mib}}"}
        - - name: larger
            template: replicate
            when: "{{=steps.replicate.status != 'Succeeded' && ((get(steps.replicate, 'exitCode') ?? '-1') == '71' || (get(steps.replicate, 'exitCode') ?? '-1') == '137' && (get(steps.replicate, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4}}"
            arguments:
              parameters:
                - name: memory-mib
                  value: "{{=min(32768, 2 * asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)))}}"
                - {name: kills, value: "{{=asInt(inputs.parameters.kills) + 1}}"}
                - {name: results, value: "{{inputs.parameters.results}}"}
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: exclude-shared, value: "{{inputs.parameters.exclude-shared}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
          - name: fail
            template: fail
            when: "{{=steps.replicate.status != 'Succeeded' && !(steps.replicate.status != 'Succeeded' && ((get(steps.replicate, 'exitCode') ?? '-1') == '71' || (get(steps.replicate, 'exitCode') ?? '-1') == '137' && (get(steps.replicate, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4)}}"
            arguments:
              parameters:
                - name: cause
                  value: >-
                    replicate: {{=steps.replicate.status != 'Succeeded' && ((get(steps.replicate, 'exitCode') ?? '-1') == '71' || (get(steps.replicate, 'exitCode') ?? '-1') == '137' && (get(steps.replicate, 'outputs')?.parameters?.['failure'] ?? 'lost') == '')
                    ? 'out of memory with ' + string(asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                    : (get(steps.replicate, 'exitCode') ?? '-1') in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                    : (get(steps.replicate, 'outputs')?.parameters?.['failure'] ?? '') != '' ? get(steps.replicate, 'outputs')?.parameters?.['failure']
                    : (get(steps.replicate, 'exitCode') ?? '-1') == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                    : 'its pod did not start or was lost (exit code ' + (get(steps.replicate, 'exitCode') ?? '-1') + ', cpu ' + inputs.parameters.cpu
                    + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'}}
    
    - name: replicate-pod
      inputs:
        parameters:
          - {name: results}
          - {name: input}
          - {name: output}
          - {name: cpu}
          - {name: memory-mib}
          - {name: overwrite, default: ""}
          - {name: contexts, default: ""}
          - {name: subject-column, default: ""}
          - {name: gene-names, default: ""}
          - {name: exclude-shared, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
      outputs:
        parameters:
          - {name: results, valueFrom: {path: /tmp/parameters/results, default: ""}}
          - {name: report, valueFrom: {path: /tmp/parameters/report, default: ""}}
          - {name: tested, valueFrom: {path: /tmp/parameters/tested, default: ""}}
          - {name: replicated, valueFrom: {path: /tmp/parameters/replicated, default: ""}}
          - {name: failure, valueFrom: {path: /tmp/parameters/failure, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 43200
      retryStrategy:
        limit: 4
        retryPolicy: Always
        backoff: {duration: "10s", factor: 2}
        # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
        expression: >-
          !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
          || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
          || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
          - name: main
            resources:
              requests:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
              limits:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - replicate
          - "--results={{=replace(inputs.parameters['results'], '$', '$$')}}"
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_S3_PATIENCE, value: "20m"}
          - {name: SGGM_OVERWRITE, value: "{{=replace(inputs.parameters['overwrite'], '$', '$$')}}"}
          - {name: SGGM_CONTEXTS, value: "{{=replace(inputs.parameters['contexts'], '$', '$$')}}"}
          - {name: SGGM_SUBJECT_COLUMN, value: "{{=replace(inputs.parameters['subject-column'], '$', '$$')}}"}
          - {name: SGGM_GENE_NAMES, value: "{{=replace(inputs.parameters['gene-names'], '$', '$$')}}"}
          - {name: SGGM_EXCLUDE_SHARED, value: "{{=replace(inputs.parameters['exclude-shared'], '$', '$$')}}"}
          - {name: SGGM_TRANSFORM, value: "{{=replace(inputs.parameters['transform'], '$', '$$')}}"}
          - {name: SGGM_NORMALIZE, value: "{{=replace(inputs.parameters['normalize'], '$', '$$')}}"}
          - {name: SGGM_MAX_MISSING, value: "{{=replace(inputs.parameters['max-missing'], '$', '$$')}}"}
          - {name: SGGM_MAX_TIED, value: "{{=replace(inputs.parameters['max-tied'], '$', '$$')}}"}
          - {name: SGGM_COVARIATES, value: "{{=replace(inputs.parameters['covariates'], '$', '$$')}}"}
          - {name: SGGM_COVARIATE_COLUMNS, value: "{{=replace(inputs.parameters['covariate-columns'], '$', '$$')}}"}
          - {name: SGGM_CATEGORICAL, value: "{{=replace(inputs.parameters['categorical'], '$', '$$')}}"}
          - {name: SGGM_GENES_IN, value: "{{=replace(inputs.parameters['genes-in'], '$', '$$')}}"}
          - {name: SGGM_ID_COLUMN, value: "{{=replace(inputs.parameters['id-column'], '$', '$$')}}"}
          - {name: SGGM_IGNORE_COLUMNS, value: "{{=replace(inputs.parameters['ignore-columns'], '$', '$$')}}"}
          - {name: SGGM_KEEP_COLUMNS, value: "{{=replace(inputs.parameters['keep-columns'], '$', '$$')}}"}
          - {name: SGGM_LONG_COLUMNS, value: "{{=replace(inputs.parameters['long-columns'], '$', '$$')}}"}
          - {name: SGGM_MEASURE, value: "{{=replace(inputs.parameters['measure'], '$', '$$')}}"}
          - {name: SGGM_LEAVE_OUT, value: "{{=replace(inputs.parameters['leave-out'], '$', '$$')}}"}
          - {name: SGGM_SAMPLE_COLUMN, value: "{{=replace(inputs.parameters['sample-column'], '$', '$$')}}"}
          - {name: SGGM_SHEET, value: "{{=replace(inputs.parameters['sheet'], '$', '$$')}}"}
          - {name: SGGM_HEADER_ROW, value: "{{=replace(inputs.parameters['header-row'], '$', '$$')}}"}
          - {name: SGGM_DELIMITER, value: "{{=replace(inputs.parameters['delimiter'], '$', '$$')}}"}
          - {name: SGGM_DECIMAL, value: "{{=replace(inputs.parameters['decimal'], '$', '$$')}}"}
          - {name: SGGM_ENCODING, value: "{{=replace(inputs.parameters['encoding'], '$', '$$')}}"}
          - {name: SGGM_MISSING_VALUES, value: "{{=replace(inputs.parameters['missing-values'], '$', '$$')}}"}
          - {name: SGGM_DUPLICATES, value: "{{=replace(inputs.parameters['duplicates'], '$', '$$')}}"}
          - {name: SGGM_MAX_CELLS, value: "{{=replace(inputs.parameters['max-cells'], '$', '$$')}}"}
          - {name: SGGM_MAX_LINE_BYTES, value: "{{=replace(inputs.parameters['max-line-bytes'], '$', '$$')}}"}
          - {name: SGGM_MAX_DECOMPRESSED_BYTES, value: "{{=replace(inputs.parameters['max-decompressed-bytes'], '$', '$$')}}"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: prepare
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: cpu}
          - {name: memory-mib}
          - {name: kills, default: "0"}
          - {name: record, default: ""}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
      outputs:
        parameters:
          - name: output
            valueFrom: {expression: "steps.prepare.status == 'Succeeded' ? steps.prepare.outputs.parameters.output : steps.larger.outputs.parameters.output"}
          - name: shards
            valueFrom: {expression: "steps.prepare.status == 'Succeeded' ? steps.prepare.outputs.parameters.shards : steps.larger.outputs.parameters.shards"}
          - name: estimate
            valueFrom: {expression: "steps.prepare.status == 'Succeeded' ? steps.prepare.outputs.parameters.estimate : steps.larger.outputs.parameters.estimate"}
      retryStrategy: {limit: 0}
      steps:
        - - name: prepare
            template: prepare-pod
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.memory-mib}}"}
        - - name: larger
            template: prepare
            when: "{{=steps.prepare.status != 'Succeeded' && ((get(steps.prepare, 'exitCode') ?? '-1') == '71' || (get(steps.prepare, 'exitCode') ?? '-1') == '137' && (get(steps.prepare, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4}}"
            arguments:
              parameters:
                - name: memory-mib
                  value: "{{=min(32768, 2 * asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)))}}"
                - {name: kills, value: "{{=asInt(inputs.parameters.kills) + 1}}"}
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
                - {name: keep-versions, value: "{{inputs.parameters.keep-versions}}"}
                - {name: dry-run, value: "{{inputs.parameters.dry-run}}"}
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: focus, value: "{{inputs.parameters.focus}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: gene-names, value: "{{inputs.parameters.gene-names}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: context-genes, value: "{{inputs.parameters.context-genes}}"}
                - {name: programmes, value: "{{inputs.parameters.programmes}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: subject-column, value: "{{inputs.parameters.subject-column}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: genes-in, value: "{{inputs.parameters.genes-in}}"}
                - {name: id-column, value: "{{inputs.parameters.id-column}}"}
                - {name: ignore-columns, value: "{{inputs.parameters.ignore-columns}}"}
                - {name: keep-columns, value: "{{inputs.parameters.keep-columns}}"}
                - {name: long-columns, value: "{{inputs.parameters.long-columns}}"}
                - {name: measure, value: "{{inputs.parameters.measure}}"}
                - {name: leave-out, value: "{{inputs.parameters.leave-out}}"}
                - {name: sample-column, value: "{{inputs.parameters.sample-column}}"}
                - {name: sheet, value: "{{inputs.parameters.sheet}}"}
                - {name: header-row, value: "{{inputs.parameters.header-row}}"}
                - {name: delimiter, value: "{{inputs.parameters.delimiter}}"}
                - {name: decimal, value: "{{inputs.parameters.decimal}}"}
                - {name: encoding, value: "{{inputs.parameters.encoding}}"}
                - {name: missing-values, value: "{{inputs.parameters.missing-values}}"}
                - {name: duplicates, value: "{{inputs.parameters.duplicates}}"}
                - {name: max-cells, value: "{{inputs.parameters.max-cells}}"}
                - {name: max-line-bytes, value: "{{inputs.parameters.max-line-bytes}}"}
                - {name: max-decompressed-bytes, value: "{{inputs.parameters.max-decompressed-bytes}}"}
                - {name: record, value: "{{inputs.parameters.record}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
          - name: fail
            template: fail
            when: "{{=steps.prepare.status != 'Succeeded' && !(steps.prepare.status != 'Succeeded' && ((get(steps.prepare, 'exitCode') ?? '-1') == '71' || (get(steps.prepare, 'exitCode') ?? '-1') == '137' && (get(steps.prepare, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4)}}"
            arguments:
              parameters:
                - {name: record, value: "{{inputs.parameters.record}}"}
                - name: cause
                  value: >-
                    prepare: {{=steps.prepare.status != 'Succeeded' && ((get(steps.prepare, 'exitCode') ?? '-1') == '71' || (get(steps.prepare, 'exitCode') ?? '-1') == '137' && (get(steps.prepare, 'outputs')?.parameters?.['failure'] ?? 'lost') == '')
                    ? 'out of memory with ' + string(asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                    : (get(steps.prepare, 'exitCode') ?? '-1') in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                    : (get(steps.prepare, 'outputs')?.parameters?.['failure'] ?? '') != '' ? get(steps.prepare, 'outputs')?.parameters?.['failure']
                    : (get(steps.prepare, 'exitCode') ?? '-1') == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                    : 'its pod did not start or was lost (exit code ' + (get(steps.prepare, 'exitCode') ?? '-1') + ', cpu ' + inputs.parameters.cpu
                    + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'}}
    
    - name: prepare-pod
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: cpu}
          - {name: memory-mib}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
          - {name: keep-versions, default: ""}
          - {name: dry-run, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: focus, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: gene-names, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: context-genes, default: ""}
          - {name: programmes, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: subject-column, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: impute, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: genes-in, default: ""}
          - {name: id-column, default: ""}
          - {name: ignore-columns, default: ""}
          - {name: keep-columns, default: ""}
          - {name: long-columns, default: ""}
          - {name: measure, default: ""}
          - {name: leave-out, default: ""}
          - {name: sample-column, default: ""}
          - {name: sheet, default: ""}
          - {name: header-row, default: ""}
          - {name: delimiter, default: ""}
          - {name: decimal, default: ""}
          - {name: encoding, default: ""}
          - {name: missing-values, default: ""}
          - {name: duplicates, default: ""}
          - {name: max-cells, default: ""}
          - {name: max-line-bytes, default: ""}
          - {name: max-decompressed-bytes, default: ""}
      outputs:
        parameters:
          - {name: output, valueFrom: {path: /tmp/parameters/output, default: ""}}
          - {name: shards, valueFrom: {path: /tmp/parameters/shards, default: ""}}
          - {name: estimate, valueFrom: {path: /tmp/parameters/estimate, default: ""}}
          - {name: failure, valueFrom: {path: /tmp/parameters/failure, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 43200
      retryStrategy:
        limit: 4
        retryPolicy: Always
        backoff: {duration: "10s", factor: 2}
        # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
        expression: >-
          !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
          || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
          || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
          - name: main
            resources:
              requests:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
              limits:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - prepare
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_S3_PATIENCE, value: "20m"}
          - {name: SGGM_OVERWRITE, value: "{{=replace(inputs.parameters['overwrite'], '$', '$$')}}"}
          - {name: SGGM_VERSIONED, value: "{{=replace(inputs.parameters['versioned'], '$', '$$')}}"}
          - {name: SGGM_RECOMPUTE, value: "{{=replace(inputs.parameters['recompute'], '$', '$$')}}"}
          - {name: SGGM_SHARDS, value: "{{=replace(inputs.parameters['shards'], '$', '$$')}}"}
          - {name: SGGM_KEEP_VERSIONS, value: "{{=replace(inputs.parameters['keep-versions'], '$', '$$')}}"}
          - {name: SGGM_DRY_RUN, value: "{{=replace(inputs.parameters['dry-run'], '$', '$$')}}"}
          - {name: SGGM_TRANSFORM, value: "{{=replace(inputs.parameters['transform'], '$', '$$')}}"}
          - {name: SGGM_NORMALIZE, value: "{{=replace(inputs.parameters['normalize'], '$', '$$')}}"}
          - {name: SGGM_MAX_MISSING, value: "{{=replace(inputs.parameters['max-missing'], '$', '$$')}}"}
          - {name: SGGM_MAX_TIED, value: "{{=replace(inputs.parameters['max-tied'], '$', '$$')}}"}
          - {name: SGGM_COVARIATES, value: "{{=replace(inputs.parameters['covariates'], '$', '$$')}}"}
          - {name: SGGM_COVARIATE_COLUMNS, value: "{{=replace(inputs.parameters['covariate-columns'], '$', '$$')}}"}
          - {name: SGGM_CATEGORICAL, value: "{{=replace(inputs.parameters['categorical'], '$', '$$')}}"}
          - {name: SGGM_GENE_SETS, value: "{{=replace(inputs.parameters['gene-sets'], '$', '$$')}}"}
          - {name: SGGM_GENES, value: "{{=replace(inputs.parameters['genes'], '$', '$$')}}"}
          - {name: SGGM_FOCUS, value: "{{=replace(inputs.parameters['focus'], '$', '$$')}}"}
          - {name: SGGM_TOP, value: "{{=replace(inputs.parameters['top'], '$', '$$')}}"}
          - {name: SGGM_SUBSET_SIZE, value: "{{=replace(inputs.parameters['subset-size'], '$', '$$')}}"}
          - {name: SGGM_GENE_NAMES, value: "{{=replace(inputs.parameters['gene-names'], '$', '$$')}}"}
          - {name: SGGM_CONTEXTS, value: "{{=replace(inputs.parameters['contexts'], '$', '$$')}}"}
          - {name: SGGM_CONTEXT_COLUMNS, value: "{{=replace(inputs.parameters['context-columns'], '$', '$$')}}"}
          - {name: SGGM_CONTEXT_GENES, value: "{{=replace(inputs.parameters['context-genes'], '$', '$$')}}"}
          - {name: SGGM_PROGRAMMES, value: "{{=replace(inputs.parameters['programmes'], '$', '$$')}}"}
          - {name: SGGM_PAIRS, value: "{{=replace(inputs.parameters['pairs'], '$', '$$')}}"}
          - {name: SGGM_NO_FINDINGS, value: "{{=replace(inputs.parameters['no-findings'], '$', '$$')}}"}
          - {name: SGGM_SUBJECT_COLUMN, value: "{{=replace(inputs.parameters['subject-column'], '$', '$$')}}"}
          - {name: SGGM_GAMMA, value: "{{=replace(inputs.parameters['gamma'], '$', '$$')}}"}
          - {name: SGGM_KAPPA, value: "{{=replace(inputs.parameters['kappa'], '$', '$$')}}"}
          - {name: SGGM_MIN_BLOCK, value: "{{=replace(inputs.parameters['min-block'], '$', '$$')}}"}
          - {name: SGGM_NO_STRATA, value: "{{=replace(inputs.parameters['no-strata'], '$', '$$')}}"}
          - {name: SGGM_EFFORT, value: "{{=replace(inputs.parameters['effort'], '$', '$$')}}"}
          - {name: SGGM_SEED, value: "{{=replace(inputs.parameters['seed'], '$', '$$')}}"}
          - {name: SGGM_IMPUTE, value: "{{=replace(inputs.parameters['impute'], '$', '$$')}}"}
          - {name: SGGM_PERMUTATIONS, value: "{{=replace(inputs.parameters['permutations'], '$', '$$')}}"}
          - {name: SGGM_RESAMPLES, value: "{{=replace(inputs.parameters['resamples'], '$', '$$')}}"}
          - {name: SGGM_GENES_IN, value: "{{=replace(inputs.parameters['genes-in'], '$', '$$')}}"}
          - {name: SGGM_ID_COLUMN, value: "{{=replace(inputs.parameters['id-column'], '$', '$$')}}"}
          - {name: SGGM_IGNORE_COLUMNS, value: "{{=replace(inputs.parameters['ignore-columns'], '$', '$$')}}"}
          - {name: SGGM_KEEP_COLUMNS, value: "{{=replace(inputs.parameters['keep-columns'], '$', '$$')}}"}
          - {name: SGGM_LONG_COLUMNS, value: "{{=replace(inputs.parameters['long-columns'], '$', '$$')}}"}
          - {name: SGGM_MEASURE, value: "{{=replace(inputs.parameters['measure'], '$', '$$')}}"}
          - {name: SGGM_LEAVE_OUT, value: "{{=replace(inputs.parameters['leave-out'], '$', '$$')}}"}
          - {name: SGGM_SAMPLE_COLUMN, value: "{{=replace(inputs.parameters['sample-column'], '$', '$$')}}"}
          - {name: SGGM_SHEET, value: "{{=replace(inputs.parameters['sheet'], '$', '$$')}}"}
          - {name: SGGM_HEADER_ROW, value: "{{=replace(inputs.parameters['header-row'], '$', '$$')}}"}
          - {name: SGGM_DELIMITER, value: "{{=replace(inputs.parameters['delimiter'], '$', '$$')}}"}
          - {name: SGGM_DECIMAL, value: "{{=replace(inputs.parameters['decimal'], '$', '$$')}}"}
          - {name: SGGM_ENCODING, value: "{{=replace(inputs.parameters['encoding'], '$', '$$')}}"}
          - {name: SGGM_MISSING_VALUES, value: "{{=replace(inputs.parameters['missing-values'], '$', '$$')}}"}
          - {name: SGGM_DUPLICATES, value: "{{=replace(inputs.parameters['duplicates'], '$', '$$')}}"}
          - {name: SGGM_MAX_CELLS, value: "{{=replace(inputs.parameters['max-cells'], '$', '$$')}}"}
          - {name: SGGM_MAX_LINE_BYTES, value: "{{=replace(inputs.parameters['max-line-bytes'], '$', '$$')}}"}
          - {name: SGGM_MAX_DECOMPRESSED_BYTES, value: "{{=replace(inputs.parameters['max-decompressed-bytes'], '$', '$$')}}"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: fit
      inputs:
        parameters:
          - {name: output}
          - {name: shard}
          - {name: cpu}
          - {name: memory-mib}
          - {name: kills, default: "0"}
          - {name: record, default: ""}
      retryStrategy: {limit: 0}
      steps:
        - - name: fit
            template: fit-pod
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: shard, value: "{{inputs.parameters.shard}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.memory-mib}}"}
        - - name: larger
            template: fit
            when: "{{=steps.fit.status != 'Succeeded' && ((get(steps.fit, 'exitCode') ?? '-1') == '71' || (get(steps.fit, 'exitCode') ?? '-1') == '137' && (get(steps.fit, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4}}"
            arguments:
              parameters:
                - name: memory-mib
                  value: "{{=min(32768, 2 * asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)))}}"
                - {name: kills, value: "{{=asInt(inputs.parameters.kills) + 1}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: shard, value: "{{inputs.parameters.shard}}"}
                - {name: record, value: "{{inputs.parameters.record}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
          - name: fail
            template: fail
            when: "{{=steps.fit.status != 'Succeeded' && !(steps.fit.status != 'Succeeded' && ((get(steps.fit, 'exitCode') ?? '-1') == '71' || (get(steps.fit, 'exitCode') ?? '-1') == '137' && (get(steps.fit, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4)}}"
            arguments:
              parameters:
                - {name: record, value: "{{inputs.parameters.record}}"}
                - name: cause
                  value: >-
                    fit: {{=steps.fit.status != 'Succeeded' && ((get(steps.fit, 'exitCode') ?? '-1') == '71' || (get(steps.fit, 'exitCode') ?? '-1') == '137' && (get(steps.fit, 'outputs')?.parameters?.['failure'] ?? 'lost') == '')
                    ? 'out of memory with ' + string(asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                    : (get(steps.fit, 'exitCode') ?? '-1') in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                    : (get(steps.fit, 'outputs')?.parameters?.['failure'] ?? '') != '' ? get(steps.fit, 'outputs')?.parameters?.['failure']
                    : (get(steps.fit, 'exitCode') ?? '-1') == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                    : 'its pod did not start or was lost (exit code ' + (get(steps.fit, 'exitCode') ?? '-1') + ', cpu ' + inputs.parameters.cpu
                    + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'}}
    
    - name: fit-pod
      inputs:
        parameters:
          - {name: output}
          - {name: shard}
          - {name: cpu}
          - {name: memory-mib}
      outputs:
        parameters:
          - {name: failure, valueFrom: {path: /tmp/parameters/failure, default: ""}}
      metadata:
        annotations:
          workflows.argoproj.io/progress: 0/100
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 43200
      retryStrategy:
        limit: 4
        retryPolicy: Always
        backoff: {duration: "10s", factor: 2}
        # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
        expression: >-
          !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
          || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
          || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
            env: [{name: ARGO_PROGRESS_PATCH_TICK_DURATION, value: 10s}]
          - name: main
            resources:
              requests:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
              limits:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - fit
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - "--shard={{=replace(inputs.parameters['shard'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_S3_PATIENCE, value: "20m"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: merge
      inputs:
        parameters:
          - {name: output}
          - {name: cpu}
          - {name: memory-mib}
          - {name: kills, default: "0"}
          - {name: record, default: ""}
      outputs:
        parameters:
          - name: results
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.results : steps.larger.outputs.parameters.results"}
          - name: report
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.report : steps.larger.outputs.parameters.report"}
          - name: subsets
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.subsets : steps.larger.outputs.parameters.subsets"}
          - name: strata
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.strata : steps.larger.outputs.parameters.strata"}
          - name: failed
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.failed : steps.larger.outputs.parameters.failed"}
          - name: supported
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.supported : steps.larger.outputs.parameters.supported"}
          - name: findings
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.findings : steps.larger.outputs.parameters.findings"}
          - name: new_findings
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.new_findings : steps.larger.outputs.parameters.new_findings"}
          - name: rewired
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.rewired : steps.larger.outputs.parameters.rewired"}
          - name: new_rewired
            valueFrom: {expression: "steps.merge.status == 'Succeeded' ? steps.merge.outputs.parameters.new_rewired : steps.larger.outputs.parameters.new_rewired"}
      retryStrategy: {limit: 0}
      steps:
        - - name: merge
            template: merge-pod
            continueOn: {failed: true, error: true}
            arguments:
              parameters:
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.memory-mib}}"}
        - - name: larger
            template: merge
            when: "{{=steps.merge.status != 'Succeeded' && ((get(steps.merge, 'exitCode') ?? '-1') == '71' || (get(steps.merge, 'exitCode') ?? '-1') == '137' && (get(steps.merge, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4}}"
            arguments:
              parameters:
                - name: memory-mib
                  value: "{{=min(32768, 2 * asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)))}}"
                - {name: kills, value: "{{=asInt(inputs.parameters.kills) + 1}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: record, value: "{{inputs.parameters.record}}"}
                - {name: cpu, value: "{{inputs.parameters.cpu}}"}
          - name: fail
            template: fail
            when: "{{=steps.merge.status != 'Succeeded' && !(steps.merge.status != 'Succeeded' && ((get(steps.merge, 'exitCode') ?? '-1') == '71' || (get(steps.merge, 'exitCode') ?? '-1') == '137' && (get(steps.merge, 'outputs')?.parameters?.['failure'] ?? 'lost') == '') && asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1)) < 32768 && asInt(inputs.parameters.kills) < 4)}}"
            arguments:
              parameters:
                - {name: record, value: "{{inputs.parameters.record}}"}
                - name: cause
                  value: >-
                    merge: {{=steps.merge.status != 'Succeeded' && ((get(steps.merge, 'exitCode') ?? '-1') == '71' || (get(steps.merge, 'exitCode') ?? '-1') == '137' && (get(steps.merge, 'outputs')?.parameters?.['failure'] ?? 'lost') == '')
                    ? 'out of memory with ' + string(asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))) + ' MiB; ask for more, or raise retries.maxMemoryMiB'
                    : (get(steps.merge, 'exitCode') ?? '-1') in ['137', '143'] ? 'its pod was stopped, by a deadline or by its node'
                    : (get(steps.merge, 'outputs')?.parameters?.['failure'] ?? '') != '' ? get(steps.merge, 'outputs')?.parameters?.['failure']
                    : (get(steps.merge, 'exitCode') ?? '-1') == '0' ? 'the program finished, but its pod passed a deadline or could not store an artifact; the message of the pod says which'
                    : 'its pod did not start or was lost (exit code ' + (get(steps.merge, 'exitCode') ?? '-1') + ', cpu ' + inputs.parameters.cpu
                    + ', memory-mib ' + inputs.parameters['memory-mib'] + '); the message of the pod says why'}}
    
    - name: merge-pod
      inputs:
        parameters:
          - {name: output}
          - {name: cpu}
          - {name: memory-mib}
      outputs:
        parameters:
          - {name: results, valueFrom: {path: /tmp/parameters/results, default: ""}}
          - {name: report, valueFrom: {path: /tmp/parameters/report, default: ""}}
          - {name: subsets, valueFrom: {path: /tmp/parameters/subsets, default: ""}}
          - {name: strata, valueFrom: {path: /tmp/parameters/strata, default: ""}}
          - {name: failed, valueFrom: {path: /tmp/parameters/failed, default: ""}}
          - {name: supported, valueFrom: {path: /tmp/parameters/supported, default: ""}}
          - {name: findings, valueFrom: {path: /tmp/parameters/findings, default: ""}}
          - {name: new_findings, valueFrom: {path: /tmp/parameters/new_findings, default: ""}}
          - {name: rewired, valueFrom: {path: /tmp/parameters/rewired, default: ""}}
          - {name: new_rewired, valueFrom: {path: /tmp/parameters/new_rewired, default: ""}}
          - {name: failure, valueFrom: {path: /tmp/parameters/failure, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 43200
      retryStrategy:
        limit: 4
        retryPolicy: Always
        backoff: {duration: "10s", factor: 2}
        # All but the program's final exit codes, a lack of memory, a deadline, and a cpu or memory that is no number.
        expression: >-
          !(lastRetry.status == 'Failed' && lastRetry.exitCode in ['1', '2', '3', '71']
          || lastRetry.exitCode == '137' && lastRetry.message matches '^(main: )?OOMKilled'
          || lastRetry.message matches '^(Pod was active on the node longer than|Step exceeded its deadline|Pending for over|Error applying PodSpecPatch)')
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
          - name: main
            resources:
              requests:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
              limits:
                cpu: "{{=inputs.parameters.cpu endsWith 'm' ? string(asInt(trimSuffix(inputs.parameters.cpu, 'm'))) + 'm' : asFloat(inputs.parameters.cpu)}}"
                memory: "{{=asInt(asFloat(trimSuffix(trimSuffix(inputs.parameters['memory-mib'], 'Mi'), 'Gi')) * (inputs.parameters['memory-mib'] endsWith 'Gi' ? 1024 : 1))}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - merge
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_S3_PATIENCE, value: "20m"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: fail
      inputs:
        parameters:
          - {name: cause}
          - {name: record, default: ""}
      outputs:
        parameters:
          - {name: failure, globalName: sggm-step-failure, valueFrom: {path: /tmp/parameters/failure, default: "the messages of the failed pods say why"}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
          sggm-step/template: sggm-step
      serviceAccountName: "sggm-step"
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      activeDeadlineSeconds: 300
      retryStrategy: {limit: 0}
      volumes:
        - {name: sggm-step-tmp, emptyDir: {}}
      podSpecPatch: |
        initContainers:
          - name: init
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
        containers:
          - name: wait
            securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
            resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 256Mi} }
          - name: main
            resources:
              requests:
                cpu: "100m"
                memory: "64Mi"
              limits:
                cpu: "100m"
                memory: "64Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        args:
          - fail
          - "--cause={{=replace(inputs.parameters['cause'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_RECORD, value: "{{=replace(inputs.parameters['record'], '$', '$$')}}"}
        envFrom:
          - secretRef: {name: "sggm-step-s3", optional: true}
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}
    - name: count
      inputs:
        parameters:
          - {name: output}
          - {name: findings}
          - {name: new_findings}
          - {name: rewired, default: "0"}
          - {name: new_rewired, default: "0"}
      suspend: {duration: "0"}
      metrics:
        prometheus:
          - name: sggm_step_findings
            help: The findings of the last analysis into an output folder
            labels:
              - {key: template, value: "sggm-step"}
              - {key: workflow_namespace, value: "{{workflow.namespace}}"}
              - {key: output, value: "{{inputs.parameters.output}}"}
            gauge: {realtime: false, value: "{{inputs.parameters.findings}}"}
          - name: sggm_step_new_findings_total
            help: The findings that versioned analyses have reported as news
            labels:
              - {key: template, value: "sggm-step"}
              - {key: workflow_namespace, value: "{{workflow.namespace}}"}
            counter: {value: "{{inputs.parameters.new_findings}}"}
          - name: sggm_step_rewired
            help: The rewired genes of the last analysis into an output folder
            labels:
              - {key: template, value: "sggm-step"}
              - {key: workflow_namespace, value: "{{workflow.namespace}}"}
              - {key: output, value: "{{inputs.parameters.output}}"}
            gauge: {realtime: false, value: "{{inputs.parameters.rewired}}"}
          - name: sggm_step_new_rewired_total
            help: The rewired genes that versioned analyses have reported as news
            labels:
              - {key: template, value: "sggm-step"}
              - {key: workflow_namespace, value: "{{workflow.namespace}}"}
            counter: {value: "{{inputs.parameters.new_rewired}}"}
    - name: count-datasets
      inputs:
        parameters:
          - {name: output}
          - {name: waiting}
          - {name: failed}
      suspend: {duration: "0"}
      metrics:
        prometheus:
          - name: sggm_step_waiting_datasets
            help: The datasets that the last run over a prefix left for a later one
            labels:
              - {key: template, value: "sggm-step"}
              - {key: workflow_namespace, value: "{{workflow.namespace}}"}
              - {key: output, value: "{{inputs.parameters.output}}"}
            gauge: {realtime: false, value: "{{inputs.parameters.waiting}}"}
          - name: sggm_step_failed_datasets
            help: The datasets that failed in the last run over a prefix
            labels:
              - {key: template, value: "sggm-step"}
              - {key: workflow_namespace, value: "{{workflow.namespace}}"}
              - {key: output, value: "{{inputs.parameters.output}}"}
            gauge: {realtime: false, value: "{{inputs.parameters.failed}}"}
---
# The size of the semaphore that each workflow of the template holds while it runs.
apiVersion: v1
kind: ConfigMap
metadata:
  name: "sggm-step-limit"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
data:
  workflows: "4"
