# Generated from charts/sggm-step by workflows/generate. See docs/deployment.md.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
rules:
  - apiGroups: ["argoproj.io"]
    resources: [workflowtaskresults]
    verbs: [create, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: "sggm-step"
  labels:
    app.kubernetes.io/instance: sggm-step
    app.kubernetes.io/name: sggm-step
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: "sggm-step"}
subjects:
  - {kind: ServiceAccount, name: "sggm-step"}
