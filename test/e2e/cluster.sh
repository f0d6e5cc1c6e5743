# shellcheck shell=bash
# Starts Kubernetes, S3 and Argo inside the namespaces that test/e2e/run has made.

: "${work:?}" "${cgroup:?}" "${host:?}" "${s3_endpoint:?}"
pki=$work/pki
api_address=10.96.0.1 # of the Service "kubernetes"

# configure FILE copies a file from config/ with this run's paths, and prints where to.
configure() {
  sed -e "s|@WORK@|$work|g" -e "s|@CGROUP@|$cgroup|g" -e "s|@OPEN_FILES@|$(ulimit -Hn)|g" \
    "test/e2e/config/$1" >"$work/config/$1"
  echo "$work/config/$1"
}

# mask PATH TEXT shows this namespace a private file in place of the machine's.
mask() {
  local file
  [[ -e $1 ]] || return 0
  file=$(mktemp "$work/config/mask.XXXXXX")
  echo "$2" >"$file"
  chmod 644 "$file"
  mount --bind "$file" "$1"
}

isolate() {
  local folder
  mkdir -p "$work"/{logs,config,pki,s3}
  mask /etc/resolv.conf ''
  mask /etc/hosts "127.0.0.1 localhost node"
  # The kubelet insists on these values, and would set them for the whole machine.
  mask /proc/sys/vm/overcommit_memory 1
  mask /proc/sys/vm/panic_on_oom 0
  mask /proc/sys/kernel/panic 10
  mask /proc/sys/kernel/panic_on_oops 1
  for folder in /run /var/lib /var/log; do
    mount -t tmpfs tmpfs "$folder"
  done
  # unshare has cut the tie to the machine's mounts, so this shares them only with the pods.
  mount --make-rshared /
  hostname node

  ip link set lo up
  # With the Service's address on the node itself, there is no need for kube-proxy.
  ip address add "$api_address/32" dev lo
  ip link add cni0 address 02:00:00:00:00:01 type bridge
  ip address add "$host/24" dev cni0
  ip link set cni0 up
  [[ -z $(ip route show default) ]] || fail "the cluster has a route out"

  certificate ca /CN=e2e
  local leaf=(-CA "$pki/ca.crt" -CAkey "$pki/ca.key" -addext basicConstraints=CA:FALSE)
  certificate server /CN=node "${leaf[@]}" -addext "subjectAltName=IP:$host,IP:$api_address"
  certificate admin /O=system:masters/CN=admin "${leaf[@]}"
}

# certificate NAME SUBJECT OPENSSL_OPTION...
certificate() {
  openssl req -x509 -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc \
    -subj "$2" -keyout "$pki/$1.key" -out "$pki/$1.crt" "${@:3}" 2>>"$work/logs/openssl.log"
}

start_runtime() {
  configure cni.conflist
  daemon containerd --config "$(configure containerd.toml)"
  await ctr version
}

# Over TLS with the test's own authority, so that every scenario needs the chart's s3.ca.
start_s3() {
  daemon versitygw --quiet --port "${s3_endpoint#https://}" --cert "$pki/server.crt" --key "$pki/server.key" \
    --access "$AWS_ACCESS_KEY_ID" --secret "$AWS_SECRET_ACCESS_KEY" posix "$work/s3"
  await s3_request lab --request PUT
}

start_kubernetes() {
  kubectl config set-cluster e2e --server "https://$host" --certificate-authority "$pki/ca.crt"
  kubectl config set-credentials admin --client-certificate "$pki/admin.crt" --client-key "$pki/admin.key"
  kubectl config set-context e2e --cluster e2e --user admin --namespace lab
  kubectl config use-context e2e
  openssl genrsa -out "$pki/accounts.key" 2048

  daemon etcd --data-dir /run/etcd --log-level warn
  await curl --silent --fail http://127.0.0.1:2379/health
  daemon kube-apiserver --etcd-servers http://127.0.0.1:2379 --secure-port 443 --advertise-address "$host" \
    --service-cluster-ip-range "${api_address%.1}.0/24" --authorization-mode RBAC \
    --tls-cert-file "$pki/server.crt" --tls-private-key-file "$pki/server.key" --client-ca-file "$pki/ca.crt" \
    --service-account-issuer "https://$api_address" --service-account-key-file "$pki/accounts.key" \
    --service-account-signing-key-file "$pki/accounts.key" --kubelet-preferred-address-types InternalIP \
    --kubelet-client-certificate "$pki/admin.crt" --kubelet-client-key "$pki/admin.key"
  await kubectl get --raw /readyz

  local controller=(--kubeconfig "$KUBECONFIG" --leader-elect=false --secure-port 0)
  daemon kube-scheduler "${controller[@]}"
  # A node that is slow under load must not be declared lost.
  daemon kube-controller-manager "${controller[@]}" --node-monitor-grace-period 1h \
    --root-ca-file "$pki/ca.crt" --flex-volume-plugin-dir "$work/plugins"
  daemon kubelet --config "$(configure kubelet.yaml)" --kubeconfig "$KUBECONFIG" \
    --root-dir "$work/kubelet" --cert-dir "$pki/kubelet" --node-ip "$host"
  await kubectl wait node/node --for condition=Ready --timeout 5s
}

# install_upstream NAME installs workflows or events from that project's own
# manifests, with the changes in config/NAME.yaml.
install_upstream() {
  local folder=$work/config/$1 source
  source=$(IFS=: && for tools in $PATH; do [[ ! -d $tools/$1-manifests ]] || echo "$tools/$1-manifests"; done | sed -n 1p)
  mkdir "$folder"
  cp -r "$source" "$folder/upstream"
  cp "test/e2e/config/$1.yaml" "$folder/kustomization.yaml"
  kubectl create namespace "argo-$1"
  kubectl apply --server-side --kustomize "$folder"
  await kubectl wait customresourcedefinitions --all --for condition=Established --timeout 5s
  await kubectl wait deployments --all --namespace "argo-$1" --for condition=Available --timeout 5s
}

install_argo() {
  install_upstream workflows
  note "$(workflow-controller version --short)"
}

# install_events does nothing the second time.
install_events() {
  [[ ! -e $work/config/events ]] || return 0
  wrap_program argo-events argo-events
  install_upstream events
  daemon nats-server --addr "$host" --jetstream --store_dir /run/nats --tls --tlscert "$pki/server.crt" --tlskey "$pki/server.key"
  kubectl apply --filename test/e2e/config/event-bus.yaml
}

install_chart() {
  kubectl create namespace lab
  kubectl label namespace lab pod-security.kubernetes.io/enforce=restricted
  kubectl create configmap authority --from-file "$pki/ca.crt"
  kubectl create secret generic s3 --from-literal "AWS_ACCESS_KEY_ID=$AWS_ACCESS_KEY_ID" \
    --from-literal "AWS_SECRET_ACCESS_KEY=$AWS_SECRET_ACCESS_KEY"
  release sggm-step
  upload "${example:?}" example.parquet
}
