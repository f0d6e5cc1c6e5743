# For promtool test rules, on workflows/examples/alerts.yaml.
rule_files: [rules.json]
evaluation_interval: 5m
tests:
  # All is well here. Another namespace has failures.
  - interval: 5m
    input_series:
      - {series: 'argo_workflows_is_leader', values: 1+0x800}
      - {series: 'argo_workflows_sggm_step_last_success_timestamp_seconds{template="sggm-step",workflow_namespace="argo",scheduled="true"}', values: 0+300x800}
      - {series: 'argo_workflows_sggm_step_runs_total{template="sggm-step",workflow_namespace="argo",status="Succeeded"}', values: 1+1x800}
      - {series: 'argo_workflows_total_count{namespace="other",phase="Error"}', values: 1+1x800}
    promql_expr_test:
      - {expr: &firing 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 30h, exp_samples: []}
  # A first failure, and a later one.
  - interval: 5m
    input_series:
      - {series: 'argo_workflows_is_leader', values: 1+0x800}
      - {series: 'argo_workflows_sggm_step_runs_total{template="sggm-step",workflow_namespace="argo",status="Failed"}', values: _x12 1+0x34 2+0x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 80m, exp_samples: [{labels: '{alertname="SggmStepRunFailed"}', value: 1}]}
      - {expr: *firing, eval_time: 3h, exp_samples: []}
      - {expr: *firing, eval_time: 260m, exp_samples: [{labels: '{alertname="SggmStepRunFailed"}', value: 1}]}
  # Argo has skipped our metrics.
  - interval: 5m
    input_series:
      - {series: 'argo_workflows_is_leader', values: 1+0x800}
      - {series: 'argo_workflows_workflowtemplate_triggered_total{name="sggm-step",namespace="monitoring",exported_namespace="argo",phase="Failed"}', values: _x12 1+0x80}
      - {series: 'argo_workflows_total_count{namespace="argo",phase="Error"}', values: _x48 1+0x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 80m, exp_samples: [{labels: '{alertname="SggmStepRunFailed"}', value: 1}]}
      - {expr: *firing, eval_time: 260m, exp_samples: [{labels: '{alertname="SggmStepWorkflowError"}', value: 1}]}
  # The controller restarts after 10 hours, and no run succeeds again.
  - interval: 5m
    input_series:
      - {series: 'argo_workflows_is_leader', values: 1+0x800}
      - {series: 'argo_workflows_sggm_step_last_success_timestamp_seconds{template="sggm-step",workflow_namespace="argo",scheduled="true"}', values: 0+0x120}
    promql_expr_test:
      - {expr: *firing, eval_time: 25h, exp_samples: []}
      - {expr: *firing, eval_time: 27h, exp_samples: [{labels: '{alertname="SggmStepScheduleLate"}', value: 1}]}
      - {expr: *firing, eval_time: 63h, exp_samples: [{labels: '{alertname="SggmStepScheduleSilent"}', value: 1}]}
  # Datasets fail and wait, and an event is lost.
  - interval: 5m
    input_series:
      - {series: 'argo_workflows_is_leader', values: 1+0x800}
      - {series: 'argo_workflows_sggm_step_last_success_timestamp_seconds{template="sggm-step",workflow_namespace="argo",scheduled="true"}', values: 0+300x800}
      - {series: 'argo_workflows_sggm_step_failed_datasets{template="sggm-step",workflow_namespace="argo"}', values: 1+0x24 0+0x760}
      - {series: 'argo_workflows_sggm_step_waiting_datasets{template="sggm-step",workflow_namespace="argo"}', values: 9+0x800}
      - {series: 'argo_events_action_retries_failed_total{sensor_name="sggm-step"}', values: _x48 1+0x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 1h, exp_samples: [{labels: '{alertname="SggmStepDatasetsFailed"}', value: 1}]}
      - {expr: *firing, eval_time: 260m, exp_samples: [{labels: '{alertname="SggmStepEventLost"}', value: 1}]}
      - {expr: *firing, eval_time: 27h, exp_samples: [{labels: '{alertname="SggmStepBacklog"}', value: 1}]}
  # Nothing is scraped.
  - interval: 5m
    input_series:
      - {series: 'up', values: 0+0x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 30m, exp_samples: [{labels: '{alertname="SggmStepMetricsAbsent"}', value: 1}]}
