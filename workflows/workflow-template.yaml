# Generated from charts/sggm-step by workflows/generate. See docs/deployment.md.
apiVersion: argoproj.io/v1alpha1
kind: WorkflowTemplate
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/name: sggm-step
    app.kubernetes.io/instance: "sggm-step"
  annotations:
    workflows.argoproj.io/description: Fits stratified Gaussian graphical models to expression data in S3.
    workflows.argoproj.io/version: ">= 3.7.0"
spec:
  entrypoint: analyze
  serviceAccountName: "sggm-step"
  activeDeadlineSeconds: 172800
  workflowMetadata:
    labels:
      app.kubernetes.io/name: sggm-step
      app.kubernetes.io/instance: "sggm-step"
  podGC: {strategy: OnWorkflowSuccess}
  ttlStrategy: {secondsAfterCompletion: 604800}
  arguments:
    # An option that is left empty has the default of `sggm-step run`.
    parameters:
      - {name: input, description: "The s3:// URI of the expression matrix"}
      - {name: output, description: "The s3:// URI of the folder for the results"}
      - {name: overwrite, value: "", description: "true replaces a different analysis in the output folder"}
      - {name: versioned, value: "", description: "true writes to <output>/<fingerprint>/, compares with the version before, and points latest.json at it"}
      - {name: recompute, value: "", description: "true searches again although the output holds the same analysis"}
      - {name: shards, value: "", description: "The most pods to spread the subsets over, up to 500"}
      - {name: genes-in, value: "", description: "auto, rows or columns"}
      - {name: id-column, value: "", description: "The header or number of the column that names the rows, or none"}
      - {name: ignore-columns, value: "", description: "Columns that hold no expression values, separated by commas"}
      - {name: keep-columns, value: "", description: "Columns to read as values whatever their headers say"}
      - {name: long-columns, value: "", description: "The columns GENE,SAMPLE,VALUE of a table in long form"}
      - {name: measure, value: "", description: "Where each sample has several columns, the text that marks those to read"}
      - {name: leave-out, value: "", description: "Genes or samples to leave out, separated by commas"}
      - {name: sample-column, value: "", description: "The column that names the samples in a sample sheet"}
      - {name: sheet, value: "", description: "The sheet to read from an xlsx workbook"}
      - {name: header-row, value: "", description: "The line, from 1, that names the columns"}
      - {name: delimiter, value: "", description: "auto, tab, comma, semicolon, pipe or space"}
      - {name: decimal, value: "", description: "auto, point or comma"}
      - {name: encoding, value: "", description: "auto, or the encoding of text that is not Unicode"}
      - {name: missing-values, value: "", description: "More texts that mark a missing value, separated by commas"}
      - {name: duplicates, value: "", description: "For genes of one name, highest, first, mean, sum or error"}
      - {name: max-cells, value: "", description: "The most cells that a table may have"}
      - {name: max-line-bytes, value: "", description: "The most bytes that a line may have"}
      - {name: max-decompressed-bytes, value: "", description: "The most bytes that a file may decompress to"}
      - {name: transform, value: "", description: "none, log2 or rank-normal"}
      - {name: normalize, value: "", description: "auto, quantile or none"}
      - {name: covariates, value: "", description: "The URI of a sample sheet whose columns are regressed out"}
      - {name: covariate-columns, value: "", description: "The columns of the sample sheet to use, separated by commas"}
      - {name: categorical, value: "", description: "The columns of a sample sheet whose numbers are labels"}
      - {name: max-missing, value: "", description: "The largest share of samples in which a gene may be missing"}
      - {name: max-tied, value: "", description: "The largest share of samples in which a gene may have one value"}
      - {name: gene-sets, value: "", description: "The URI of gene sets (GMT, GMX, JSON, a table or a list)"}
      - {name: genes, value: "", description: "The genes of a single subset, separated by commas"}
      - {name: top, value: "", description: "How many of the most variable genes go into co-expression modules"}
      - {name: subset-size, value: "", description: "The most genes in a module; 0 is one graph"}
      - {name: contexts, value: "", description: "The URI of a sample sheet; finds the links that vary with its columns"}
      - {name: context-columns, value: "", description: "The columns of that sheet to test, separated by commas"}
      - {name: pairs, value: "", description: "The pairs to test against those columns, graph or all"}
      - {name: no-findings, value: "", description: "true tests no link against a context"}
      - {name: gamma, value: "", description: "The extended BIC's penalty; 0 is plain BIC"}
      - {name: kappa, value: "", description: "The other form of that penalty"}
      - {name: min-block, value: "", description: "The fewest samples in a block"}
      - {name: no-strata, value: "", description: "true searches only plain decomposable graphs"}
      - {name: impute, value: "", description: "true fills scattered missing values for the search"}
      - {name: effort, value: "", description: "A factor on the search's number of steps"}
      - {name: seed, value: "", description: "The seed of all random choices"}
      - {name: permutations, value: "", description: "The most permutations in the test of a stratum; 0 turns it off"}
      - {name: resamples, value: "", description: "The number of subsamples for stability and held-out gain"}
      - {name: prepare-cpu, value: "1", description: "Cores for a prepare pod"}
      - {name: prepare-memory-mib, value: "2048", description: "Memory for a prepare pod in MiB"}
      - {name: fit-cpu, value: "1", description: "Cores for a fit pod"}
      - {name: fit-memory-mib, value: "1024", description: "Memory for a fit pod in MiB"}
      - {name: merge-cpu, value: "1", description: "Cores for a merge pod"}
      - {name: merge-memory-mib, value: "2048", description: "Memory for a merge pod in MiB"}

  templates:
    # One dataset: prepare, a pod for each shard of gene subsets, merge.
    - name: analyze
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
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
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: impute, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: prepare-cpu, default: "1"}
          - {name: prepare-memory-mib, default: "2048"}
          - {name: fit-cpu, default: "1"}
          - {name: fit-memory-mib, default: "1024"}
          - {name: merge-cpu, default: "1"}
          - {name: merge-memory-mib, default: "2048"}
      outputs:
        parameters:
          - {name: results, valueFrom: {parameter: "{{steps.merge.outputs.parameters.results}}"}}
          - {name: subsets, valueFrom: {parameter: "{{steps.merge.outputs.parameters.subsets}}"}}
          - {name: strata, valueFrom: {parameter: "{{steps.merge.outputs.parameters.strata}}"}}
          - {name: failed, valueFrom: {parameter: "{{steps.merge.outputs.parameters.failed}}"}}
          - {name: new_findings, valueFrom: {parameter: "{{steps.merge.outputs.parameters.new_findings}}"}}
      # Runs into one folder take turns, so the second of two alike finds the work done.
      synchronization:
        mutexes:
          - name: "sggm-step-{{=sprig.sha1sum(trimSuffix(inputs.parameters.output, '/'))}}"
      parallelism: 32
      steps:
        - - name: prepare
            template: prepare
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: cpu, value: "{{inputs.parameters.prepare-cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.prepare-memory-mib}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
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
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
        - - name: fit
            template: fit
            withSequence: {count: "{{steps.prepare.outputs.parameters.shards}}"}
            arguments:
              parameters:
                - {name: output, value: "{{steps.prepare.outputs.parameters.output}}"}
                - {name: shard, value: "{{item}}"}
                - {name: cpu, value: "{{inputs.parameters.fit-cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.fit-memory-mib}}"}
        - - name: merge
            template: merge
            arguments:
              parameters:
                - {name: output, value: "{{steps.prepare.outputs.parameters.output}}"}
                - {name: cpu, value: "{{inputs.parameters.merge-cpu}}"}
                - {name: memory-mib, value: "{{inputs.parameters.merge-memory-mib}}"}

    # Every dataset in the folder `input`, or only those that `event` announces.
    # The results of <input>/<name> go to <output>/<name>/.
    - name: analyze-prefix
      inputs:
        parameters:
          - {name: input}
          - {name: output}
          - {name: suffixes, default: ".parquet,.arrow,.feather,.csv,.tsv,.csv.gz,.tsv.gz"}
          - {name: event, default: ""}
          - {name: overwrite, default: ""}
          - {name: versioned, default: ""}
          - {name: recompute, default: ""}
          - {name: shards, default: ""}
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
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: impute, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
          - {name: prepare-cpu, default: "1"}
          - {name: prepare-memory-mib, default: "2048"}
          - {name: fit-cpu, default: "1"}
          - {name: fit-memory-mib, default: "1024"}
          - {name: merge-cpu, default: "1"}
          - {name: merge-memory-mib, default: "2048"}
      parallelism: 2
      steps:
        - - name: datasets
            template: datasets
            arguments:
              parameters:
                - {name: input, value: "{{inputs.parameters.input}}"}
                - {name: output, value: "{{inputs.parameters.output}}"}
                - {name: suffixes, value: "{{inputs.parameters.suffixes}}"}
                - {name: event, value: "{{inputs.parameters.event}}"}
                - {name: cpu, value: "0.5"}
                - {name: memory-mib, value: "256"}
        - - name: analyze
            template: analyze
            withParam: "{{steps.datasets.outputs.parameters.datasets}}"
            arguments:
              parameters:
                - {name: input, value: "{{steps.datasets.outputs.parameters.input}}{{item}}"}
                - {name: output, value: "{{steps.datasets.outputs.parameters.output}}{{item}}"}
                - {name: overwrite, value: "{{inputs.parameters.overwrite}}"}
                - {name: versioned, value: "{{inputs.parameters.versioned}}"}
                - {name: recompute, value: "{{inputs.parameters.recompute}}"}
                - {name: shards, value: "{{inputs.parameters.shards}}"}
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
                - {name: transform, value: "{{inputs.parameters.transform}}"}
                - {name: normalize, value: "{{inputs.parameters.normalize}}"}
                - {name: covariates, value: "{{inputs.parameters.covariates}}"}
                - {name: covariate-columns, value: "{{inputs.parameters.covariate-columns}}"}
                - {name: categorical, value: "{{inputs.parameters.categorical}}"}
                - {name: max-missing, value: "{{inputs.parameters.max-missing}}"}
                - {name: max-tied, value: "{{inputs.parameters.max-tied}}"}
                - {name: gene-sets, value: "{{inputs.parameters.gene-sets}}"}
                - {name: genes, value: "{{inputs.parameters.genes}}"}
                - {name: top, value: "{{inputs.parameters.top}}"}
                - {name: subset-size, value: "{{inputs.parameters.subset-size}}"}
                - {name: contexts, value: "{{inputs.parameters.contexts}}"}
                - {name: context-columns, value: "{{inputs.parameters.context-columns}}"}
                - {name: pairs, value: "{{inputs.parameters.pairs}}"}
                - {name: no-findings, value: "{{inputs.parameters.no-findings}}"}
                - {name: gamma, value: "{{inputs.parameters.gamma}}"}
                - {name: kappa, value: "{{inputs.parameters.kappa}}"}
                - {name: min-block, value: "{{inputs.parameters.min-block}}"}
                - {name: no-strata, value: "{{inputs.parameters.no-strata}}"}
                - {name: impute, value: "{{inputs.parameters.impute}}"}
                - {name: effort, value: "{{inputs.parameters.effort}}"}
                - {name: seed, value: "{{inputs.parameters.seed}}"}
                - {name: permutations, value: "{{inputs.parameters.permutations}}"}
                - {name: resamples, value: "{{inputs.parameters.resamples}}"}
                - {name: prepare-cpu, value: "{{inputs.parameters.prepare-cpu}}"}
                - {name: prepare-memory-mib, value: "{{inputs.parameters.prepare-memory-mib}}"}
                - {name: fit-cpu, value: "{{inputs.parameters.fit-cpu}}"}
                - {name: fit-memory-mib, value: "{{inputs.parameters.fit-memory-mib}}"}
                - {name: merge-cpu, value: "{{inputs.parameters.merge-cpu}}"}
                - {name: merge-memory-mib, value: "{{inputs.parameters.merge-memory-mib}}"}

    # Tests the findings of the finished analysis in `results` on the samples of `input`.
    - name: replicate
      inputs:
        parameters:
          - {name: results}
          - {name: input}
          - {name: output}
          - {name: cpu, default: "1"}
          - {name: memory-mib, default: "2048"}
          - {name: overwrite, default: ""}
          - {name: exclude-shared, default: ""}
          - {name: contexts, default: ""}
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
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
          - {name: tested, valueFrom: {path: /tmp/parameters/tested, default: ""}}
          - {name: replicated, valueFrom: {path: /tmp/parameters/replicated, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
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
        # A lost pod (Error, -1), Argo's own faults (64, 65), the store (75), a kill (137, 143).
        expression: >-
          (lastRetry.status == 'Error' || lastRetry.exitCode in ['-1', '64', '65', '75', '137', '143'])
          && !(lastRetry.exitCode != '75' && lastRetry.message contains 'deadline')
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
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
              limits:
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        args:
          - replicate
          - "--results={{=replace(inputs.parameters['results'], '$', '$$')}}"
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_OVERWRITE, value: "{{=replace(inputs.parameters['overwrite'], '$', '$$')}}"}
          - {name: SGGM_EXCLUDE_SHARED, value: "{{=replace(inputs.parameters['exclude-shared'], '$', '$$')}}"}
          - {name: SGGM_CONTEXTS, value: "{{=replace(inputs.parameters['contexts'], '$', '$$')}}"}
          - {name: SGGM_TRANSFORM, value: "{{=replace(inputs.parameters['transform'], '$', '$$')}}"}
          - {name: SGGM_NORMALIZE, value: "{{=replace(inputs.parameters['normalize'], '$', '$$')}}"}
          - {name: SGGM_COVARIATES, value: "{{=replace(inputs.parameters['covariates'], '$', '$$')}}"}
          - {name: SGGM_COVARIATE_COLUMNS, value: "{{=replace(inputs.parameters['covariate-columns'], '$', '$$')}}"}
          - {name: SGGM_CATEGORICAL, value: "{{=replace(inputs.parameters['categorical'], '$', '$$')}}"}
          - {name: SGGM_MAX_MISSING, value: "{{=replace(inputs.parameters['max-missing'], '$', '$$')}}"}
          - {name: SGGM_MAX_TIED, value: "{{=replace(inputs.parameters['max-tied'], '$', '$$')}}"}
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
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: prepare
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
          - {name: transform, default: ""}
          - {name: normalize, default: ""}
          - {name: covariates, default: ""}
          - {name: covariate-columns, default: ""}
          - {name: categorical, default: ""}
          - {name: max-missing, default: ""}
          - {name: max-tied, default: ""}
          - {name: gene-sets, default: ""}
          - {name: genes, default: ""}
          - {name: top, default: ""}
          - {name: subset-size, default: ""}
          - {name: contexts, default: ""}
          - {name: context-columns, default: ""}
          - {name: pairs, default: ""}
          - {name: no-findings, default: ""}
          - {name: gamma, default: ""}
          - {name: kappa, default: ""}
          - {name: min-block, default: ""}
          - {name: no-strata, default: ""}
          - {name: impute, default: ""}
          - {name: effort, default: ""}
          - {name: seed, default: ""}
          - {name: permutations, default: ""}
          - {name: resamples, default: ""}
      outputs:
        parameters:
          - {name: output, valueFrom: {path: /tmp/parameters/output, default: ""}}
          - {name: shards, valueFrom: {path: /tmp/parameters/shards, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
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
        # A lost pod (Error, -1), Argo's own faults (64, 65), the store (75), a kill (137, 143).
        expression: >-
          (lastRetry.status == 'Error' || lastRetry.exitCode in ['-1', '64', '65', '75', '137', '143'])
          && !(lastRetry.exitCode != '75' && lastRetry.message contains 'deadline')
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
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
              limits:
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        args:
          - prepare
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        env:
          - {name: SGGM_OVERWRITE, value: "{{=replace(inputs.parameters['overwrite'], '$', '$$')}}"}
          - {name: SGGM_VERSIONED, value: "{{=replace(inputs.parameters['versioned'], '$', '$$')}}"}
          - {name: SGGM_RECOMPUTE, value: "{{=replace(inputs.parameters['recompute'], '$', '$$')}}"}
          - {name: SGGM_SHARDS, value: "{{=replace(inputs.parameters['shards'], '$', '$$')}}"}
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
          - {name: SGGM_TRANSFORM, value: "{{=replace(inputs.parameters['transform'], '$', '$$')}}"}
          - {name: SGGM_NORMALIZE, value: "{{=replace(inputs.parameters['normalize'], '$', '$$')}}"}
          - {name: SGGM_COVARIATES, value: "{{=replace(inputs.parameters['covariates'], '$', '$$')}}"}
          - {name: SGGM_COVARIATE_COLUMNS, value: "{{=replace(inputs.parameters['covariate-columns'], '$', '$$')}}"}
          - {name: SGGM_CATEGORICAL, value: "{{=replace(inputs.parameters['categorical'], '$', '$$')}}"}
          - {name: SGGM_MAX_MISSING, value: "{{=replace(inputs.parameters['max-missing'], '$', '$$')}}"}
          - {name: SGGM_MAX_TIED, value: "{{=replace(inputs.parameters['max-tied'], '$', '$$')}}"}
          - {name: SGGM_GENE_SETS, value: "{{=replace(inputs.parameters['gene-sets'], '$', '$$')}}"}
          - {name: SGGM_GENES, value: "{{=replace(inputs.parameters['genes'], '$', '$$')}}"}
          - {name: SGGM_TOP, value: "{{=replace(inputs.parameters['top'], '$', '$$')}}"}
          - {name: SGGM_SUBSET_SIZE, value: "{{=replace(inputs.parameters['subset-size'], '$', '$$')}}"}
          - {name: SGGM_CONTEXTS, value: "{{=replace(inputs.parameters['contexts'], '$', '$$')}}"}
          - {name: SGGM_CONTEXT_COLUMNS, value: "{{=replace(inputs.parameters['context-columns'], '$', '$$')}}"}
          - {name: SGGM_PAIRS, value: "{{=replace(inputs.parameters['pairs'], '$', '$$')}}"}
          - {name: SGGM_NO_FINDINGS, value: "{{=replace(inputs.parameters['no-findings'], '$', '$$')}}"}
          - {name: SGGM_GAMMA, value: "{{=replace(inputs.parameters['gamma'], '$', '$$')}}"}
          - {name: SGGM_KAPPA, value: "{{=replace(inputs.parameters['kappa'], '$', '$$')}}"}
          - {name: SGGM_MIN_BLOCK, value: "{{=replace(inputs.parameters['min-block'], '$', '$$')}}"}
          - {name: SGGM_NO_STRATA, value: "{{=replace(inputs.parameters['no-strata'], '$', '$$')}}"}
          - {name: SGGM_IMPUTE, value: "{{=replace(inputs.parameters['impute'], '$', '$$')}}"}
          - {name: SGGM_EFFORT, value: "{{=replace(inputs.parameters['effort'], '$', '$$')}}"}
          - {name: SGGM_SEED, value: "{{=replace(inputs.parameters['seed'], '$', '$$')}}"}
          - {name: SGGM_PERMUTATIONS, value: "{{=replace(inputs.parameters['permutations'], '$', '$$')}}"}
          - {name: SGGM_RESAMPLES, value: "{{=replace(inputs.parameters['resamples'], '$', '$$')}}"}
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: fit
      inputs:
        parameters:
          - {name: output}
          - {name: shard}
          - {name: cpu}
          - {name: memory-mib}
      metadata:
        annotations:
          workflows.argoproj.io/progress: 0/100
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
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
        # A lost pod (Error, -1), Argo's own faults (64, 65), the store (75), a kill (137, 143).
        expression: >-
          (lastRetry.status == 'Error' || lastRetry.exitCode in ['-1', '64', '65', '75', '137', '143'])
          && !(lastRetry.exitCode != '75' && lastRetry.message contains 'deadline')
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
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
              limits:
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        args:
          - fit
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - "--shard={{=replace(inputs.parameters['shard'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: merge
      inputs:
        parameters:
          - {name: output}
          - {name: cpu}
          - {name: memory-mib}
      outputs:
        parameters:
          - {name: results, valueFrom: {path: /tmp/parameters/results, default: ""}}
          - {name: subsets, valueFrom: {path: /tmp/parameters/subsets, default: ""}}
          - {name: strata, valueFrom: {path: /tmp/parameters/strata, default: ""}}
          - {name: failed, valueFrom: {path: /tmp/parameters/failed, default: ""}}
          - {name: new_findings, valueFrom: {path: /tmp/parameters/new_findings, default: ""}}
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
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
        # A lost pod (Error, -1), Argo's own faults (64, 65), the store (75), a kill (137, 143).
        expression: >-
          (lastRetry.status == 'Error' || lastRetry.exitCode in ['-1', '64', '65', '75', '137', '143'])
          && !(lastRetry.exitCode != '75' && lastRetry.message contains 'deadline')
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
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
              limits:
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        args:
          - merge
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}

    - name: datasets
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
      metadata:
        labels:
          app.kubernetes.io/instance: sggm-step
          app.kubernetes.io/name: sggm-step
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
        # A lost pod (Error, -1), Argo's own faults (64, 65), the store (75), a kill (137, 143).
        expression: >-
          (lastRetry.status == 'Error' || lastRetry.exitCode in ['-1', '64', '65', '75', '137', '143'])
          && !(lastRetry.exitCode != '75' && lastRetry.message contains 'deadline')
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
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
              limits:
                cpu: "{{=asFloat(inputs.parameters.cpu)}}"
                memory: "{{=lastRetry.exitCode == '137' ? max(asInt(inputs.parameters['memory-mib']), min(32768, bitshl(asInt(inputs.parameters['memory-mib']), asInt(retries)))) : asInt(inputs.parameters['memory-mib'])}}Mi"
      container:
        image: "sggm-step:0.1.0"
        imagePullPolicy: IfNotPresent
        command: [/sggm-step]
        args:
          - datasets
          - "--input={{=replace(inputs.parameters['input'], '$', '$$')}}"
          - "--output={{=replace(inputs.parameters['output'], '$', '$$')}}"
          - "--suffixes={{=replace(inputs.parameters['suffixes'], '$', '$$')}}"
          - "--event={{=replace(inputs.parameters['event'], '$', '$$')}}"
          - --parameters-dir=/tmp/parameters
          - --termination-file=/dev/termination-log
        envFrom:
          - secretRef: {name: "sggm-step-s3"}
        securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
        volumeMounts:
          - {name: sggm-step-tmp, mountPath: /tmp}
