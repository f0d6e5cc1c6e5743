# A pipeline that analyses one cohort and, if that brings new findings, tests the findings in another.
#
#   argo submit replicate.yaml -p first=s3://my-bucket/cohort1.parquet -p second=s3://my-bucket/cohort2.parquet
apiVersion: argoproj.io/v1alpha1
kind: Workflow
metadata:
  generateName: sggm-step-replicate-
spec:
  entrypoint: main
  serviceAccountName: sggm-step
  arguments:
    parameters:
      - {name: first, value: "s3://my-bucket/cohort1.parquet"}
      - {name: second, value: "s3://my-bucket/cohort2.parquet"}
      - {name: output, value: "s3://my-bucket/results"}
  templates:
    - name: main
      dag:
        tasks:
          - name: networks
            templateRef: {name: sggm-step, template: analyze}
            arguments:
              parameters:
                - {name: input, value: "{{workflow.parameters.first}}"}
                - {name: output, value: "{{workflow.parameters.output}}"}
                - {name: versioned, value: "true"}
          # A step that sends a notice would have the same condition.
          - name: replicate
            depends: networks.Succeeded
            when: "{{tasks.networks.outputs.parameters.new_findings}} > 0"
            templateRef: {name: sggm-step, template: replicate}
            arguments:
              parameters:
                - {name: results, value: "{{tasks.networks.outputs.parameters.results}}"}
                - {name: input, value: "{{workflow.parameters.second}}"}
                - {name: output, value: "{{workflow.parameters.output}}/replication"}
                # Any flag of `sggm-step replicate` is a parameter of the same name.
                - {name: exclude-shared, value: "true"}
                - {name: overwrite, value: "true"}
