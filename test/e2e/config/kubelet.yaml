apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
containerRuntimeEndpoint: unix:///run/containerd/containerd.sock
authentication:
  x509: {clientCAFile: "@WORK@/pki/ca.crt"}
  webhook: {enabled: false}
authorization: {mode: AlwaysAllow}
resolvConf: ""
volumePluginDir: "@WORK@/plugins"

# Change nothing outside the test's own cgroup and namespaces.
cgroupRoot: "/@CGROUP@"
enforceNodeAllocatable: [none]
protectKernelDefaults: true
makeIPTablesUtilChains: false
oomScoreAdj: 0
maxOpenFiles: @OPEN_FILES@

# Take the machine as it is: a full disk or swap is no reason to evict a pod or an image.
failSwapOn: false
imageGCHighThresholdPercent: 100
evictionHard: {memory.available: "0%"}
