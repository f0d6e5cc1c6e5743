# A user's own templates for the exit hook. Each takes some of the parameters, and ends at once.
apiVersion: argoproj.io/v1alpha1
kind: WorkflowTemplate
metadata:
  name: notices
spec:
  templates:
    - name: notify
      inputs:
        parameters:
          - {name: status}
          - {name: failure}
          - {name: new_findings}
      suspend: {duration: "0"}
    - name: notify-prefix
      inputs:
        parameters:
          - {name: status}
          - {name: findings}
          - {name: new_findings}
          - {name: waiting_datasets}
          - {name: failed_datasets}
          - {name: failed_names}
      suspend: {duration: "0"}
