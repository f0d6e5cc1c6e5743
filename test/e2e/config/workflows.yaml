# Argo Workflows' controller as upstream installs it, with local images and quicker clocks.
namespace: argo-workflows
resources:
  - upstream/base/crds/full
  - upstream/base/workflow-controller
  - upstream/cluster-install-no-crds/workflow-controller-rbac
patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: workflow-controller}
      spec:
        template:
          spec:
            securityContext: {runAsUser: 8737}
            containers:
              - name: workflow-controller
                image: localhost/workflow-controller:e2e
                imagePullPolicy: Never
                args: [--executor-image=localhost/argoexec:e2e, --executor-image-pull-policy=Never]
                livenessProbe: null
                env:
                  - {name: AWS_EC2_METADATA_DISABLED, value: "true"}
                  - {name: LEADER_ELECTION_DISABLE, value: "true"}
                  - {name: DEFAULT_REQUEUE_TIME, value: 1s}
                  - {name: CRON_SYNC_PERIOD, value: 2s}
                  - {name: ARGO_PROGRESS_FILE_TICK_DURATION, value: 1s}
