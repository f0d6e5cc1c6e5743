# Generated from charts/sggm-step by workflows/generate. See docs/deployment.md.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "sggm-step-pending"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: "sggm-step-pending"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [list]
  - apiGroups: [""]
    resources: [pods/status]
    verbs: [patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: "sggm-step-pending"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: "sggm-step-pending"}
subjects:
  - {kind: ServiceAccount, name: "sggm-step-pending"}
---
# Fails the steps' pods that stay Pending, for which Argo has no limit.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: "sggm-step-pending"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
spec:
  schedule: "*/15 * * * *"
  concurrencyPolicy: Forbid
  successfulJobsHistoryLimit: 1
  failedJobsHistoryLimit: 1
  jobTemplate:
    spec:
      activeDeadlineSeconds: 600
      backoffLimit: 0
      template:
        metadata:
          labels:
            app.kubernetes.io/instance: sggm-step
            app.kubernetes.io/name: sggm-step
        spec:
          restartPolicy: Never
          serviceAccountName: "sggm-step-pending"
          securityContext:
            fsGroup: 65532
            runAsGroup: 65532
            runAsNonRoot: true
            runAsUser: 65532
            seccompProfile:
              type: RuntimeDefault
          containers:
            - name: main
              image: "sggm-step:0.1.0"
              imagePullPolicy: IfNotPresent
              command: [/sggm-step]
              securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]} }
              args:
                - end-pending
                - --namespace=$(NAMESPACE)
                - --selector=sggm-step/template=sggm-step
                - --after=7200s
              env:
                - {name: NAMESPACE, valueFrom: {fieldRef: {fieldPath: metadata.namespace}}}
              resources: {requests: {cpu: 10m, memory: 64Mi}, limits: {cpu: 500m, memory: 512Mi}}
