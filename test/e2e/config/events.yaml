# Argo Events' controller as upstream installs it, with a local image.
namespace: argo-events
resources:
  - upstream/cluster-install
patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: controller-manager, namespace: argo-events}
      spec:
        template:
          spec:
            containers:
              - name: controller-manager
                image: localhost/argo-events:e2e
                imagePullPolicy: Never
                args: [controller, --leader-election=false]
                livenessProbe: null
                env:
                  - {name: ARGO_EVENTS_IMAGE, value: "localhost/argo-events:e2e"}
                  - {name: IMAGE_PULL_POLICY, value: Never}
