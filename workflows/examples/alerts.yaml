# Generated from charts/sggm-step by workflows/generate. See docs/deployment.md.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
spec:
  groups:
    - name: "sggm-step"
      rules:
        - alert: SggmStepRunFailed
          expr: |-
            count(
              increase(argo_workflows_sggm_step_runs_total{template="sggm-step",workflow_namespace="argo",status!="Succeeded"}[1h]) > 0 or (argo_workflows_sggm_step_runs_total{template="sggm-step",workflow_namespace="argo",status!="Succeeded"} > 0 unless last_over_time(argo_workflows_sggm_step_runs_total{template="sggm-step",workflow_namespace="argo",status!="Succeeded"}[1d] offset 1h))
              or increase(argo_workflows_workflowtemplate_triggered_total{name="sggm-step",namespace="argo",phase=~"Failed|Error"}[1h]) > 0 or (argo_workflows_workflowtemplate_triggered_total{name="sggm-step",namespace="argo",phase=~"Failed|Error"} > 0 unless last_over_time(argo_workflows_workflowtemplate_triggered_total{name="sggm-step",namespace="argo",phase=~"Failed|Error"}[1d] offset 1h))
              or increase(argo_workflows_workflowtemplate_triggered_total{name="sggm-step",exported_namespace="argo",phase=~"Failed|Error"}[1h]) > 0 or (argo_workflows_workflowtemplate_triggered_total{name="sggm-step",exported_namespace="argo",phase=~"Failed|Error"} > 0 unless last_over_time(argo_workflows_workflowtemplate_triggered_total{name="sggm-step",exported_namespace="argo",phase=~"Failed|Error"}[1d] offset 1h))
            )
          labels: {severity: warning}
          annotations: {summary: "A workflow of argo/sggm-step has failed. Its message says why."}
        - alert: SggmStepWorkflowError
          expr: |-
            count(
              increase(argo_workflows_total_count{namespace="argo",phase="Error"}[1h]) > 0 or (argo_workflows_total_count{namespace="argo",phase="Error"} > 0 unless last_over_time(argo_workflows_total_count{namespace="argo",phase="Error"}[1d] offset 1h))
              or increase(argo_workflows_total_count{exported_namespace="argo",phase="Error"}[1h]) > 0 or (argo_workflows_total_count{exported_namespace="argo",phase="Error"} > 0 unless last_over_time(argo_workflows_total_count{exported_namespace="argo",phase="Error"}[1d] offset 1h))
            )
          labels: {severity: warning}
          annotations: {summary: "Argo could not go on with a workflow in argo, and may have skipped its exit hook."}
        - alert: SggmStepMetricsAbsent
          expr: absent(argo_workflows_is_leader == 1)
          for: 15m
          labels: {severity: warning}
          annotations: {summary: "Argo's controller is down or is not scraped, so failures of argo/sggm-step go unseen."}
        - alert: SggmStepDatasetsFailed
          expr: argo_workflows_sggm_step_failed_datasets{template="sggm-step",workflow_namespace="argo"} > 0
          labels: {severity: warning}
          annotations: {summary: "Some datasets of argo/sggm-step fail. The last workflow's tally names them."}
        - alert: SggmStepBacklog
          expr: argo_workflows_sggm_step_waiting_datasets{template="sggm-step",workflow_namespace="argo"} > 0
          for: 26h
          labels: {severity: warning}
          annotations: {summary: "Datasets of argo/sggm-step keep waiting. Run the schedule more often."}
        # A controller that restarts forgets the time, so the first rule looks back, and the second waits.
        - alert: SggmStepScheduleLate
          expr: time() - max(max_over_time(argo_workflows_sggm_step_last_success_timestamp_seconds{template="sggm-step",workflow_namespace="argo",scheduled="true"}[52h])) > 93600
          labels: {severity: warning}
          annotations: {summary: "No scheduled run of argo/sggm-step has succeeded for 26 hours."}
        - alert: SggmStepScheduleSilent
          expr: absent(argo_workflows_sggm_step_last_success_timestamp_seconds{template="sggm-step",workflow_namespace="argo",scheduled="true"})
          for: 26h
          labels: {severity: warning}
          annotations: {summary: "No scheduled run of argo/sggm-step is known to have succeeded."}
        - alert: SggmStepEventLost
          expr: |-
            count(
              increase(argo_events_action_retries_failed_total{sensor_name="sggm-step"}[1h]) > 0 or (argo_events_action_retries_failed_total{sensor_name="sggm-step"} > 0 unless last_over_time(argo_events_action_retries_failed_total{sensor_name="sggm-step"}[1d] offset 1h))
              or increase(argo_events_events_sent_failed_total{eventsource_name="sggm-step"}[1h]) > 0 or (argo_events_events_sent_failed_total{eventsource_name="sggm-step"} > 0 unless last_over_time(argo_events_events_sent_failed_total{eventsource_name="sggm-step"}[1d] offset 1h))
              or increase(argo_events_events_processing_failed_total{eventsource_name="sggm-step"}[1h]) > 0 or (argo_events_events_processing_failed_total{eventsource_name="sggm-step"} > 0 unless last_over_time(argo_events_events_processing_failed_total{eventsource_name="sggm-step"}[1d] offset 1h))
            )
          labels: {severity: warning}
          annotations: {summary: "An event of argo/sggm-step could not start a run. The log of its sensor or source has it."}
