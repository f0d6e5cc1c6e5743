# The NATS server that the scenario runs on the node.
apiVersion: argoproj.io/v1alpha1
kind: EventBus
metadata:
  name: default
spec:
  jetstreamExotic:
    url: nats://10.244.0.1:4222
    streamConfig: |
      replicas: 1
      maxMsgs: 1000
      maxBytes: -1
      maxAge: 1h
      duplicates: 300s
