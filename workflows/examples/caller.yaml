# Another pipeline, which calls sggm-step as one of its steps and uses the outputs.
#
#   argo submit caller.yaml -p input=s3://my-bucket/expression.parquet -p output=s3://my-bucket/results
apiVersion: argoproj.io/v1alpha1
kind: Workflow
metadata:
  generateName: sggm-step-caller-
spec:
  entrypoint: main
  serviceAccountName: sggm-step
  arguments:
    parameters:
      - {name: input, value: "s3://my-bucket/expression.parquet"}
      - {name: output, value: "s3://my-bucket/results"}
  templates:
    - name: main
      dag:
        tasks:
          - name: networks
            templateRef: {name: sggm-step, template: analyze}
            arguments:
              parameters:
                - {name: input, value: "{{workflow.parameters.input}}"}
                - {name: output, value: "{{workflow.parameters.output}}"}
                # Any flag of `sggm-step run` is a parameter of the same name.
                - {name: top, value: "40"}
                - {name: subset-size, value: "20"}
          - name: next
            depends: networks.Succeeded
            template: next
            arguments:
              parameters:
                - {name: results, value: "{{tasks.networks.outputs.parameters.results}}"}
                - {name: subsets, value: "{{tasks.networks.outputs.parameters.subsets}}"}
                - {name: strata, value: "{{tasks.networks.outputs.parameters.strata}}"}

    # Your own step goes here. This one takes the values and ends at once.
    - name: next
      inputs:
        parameters:
          - {name: results}
          - {name: subsets}
          - {name: strata}
      suspend: {duration: "0"}
