package manifests_test

import (
	"bytes"
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"

	eventsv1 "github.com/argoproj/argo-events/pkg/apis/events/v1alpha1"
	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
)

const chart = repo + "/charts/sggm-step"

func needHelm(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("helm"); err != nil {
		t.Skip("helm is not installed; test/e2e/run builds it and runs this test")
	}
}

// render returns the objects of a release named lab with the given values in YAML.
func render(t *testing.T, values string) ([]any, error) {
	t.Helper()
	return renderFrom(t, chart, values)
}

func renderFrom(t *testing.T, chart, values string) ([]any, error) {
	t.Helper()
	needHelm(t)
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "helm", "template", "lab", chart, "--values", "-")
	cmd.Stdin, cmd.Stderr = strings.NewReader(values), &stderr
	stream, err := cmd.Output()
	if err != nil {
		return nil, errors.Join(err, errors.New(stderr.String()))
	}
	return decode(stream)
}

func renderValid(t *testing.T, values string) []any {
	t.Helper()
	objects, err := render(t, values)
	if err != nil {
		t.Fatal(err)
	}
	for _, object := range objects {
		if err := check(object, only[wfv1.WorkflowTemplate](t, objects)); err != nil {
			t.Errorf("%T: %v", object, err)
		}
	}
	return objects
}

func TestWorkflowsMatchTheChart(t *testing.T) {
	needHelm(t)
	for _, args := range [][]string{{repo + "/workflows/generate", "--check"}, {"helm", "lint", "--strict", chart}} {
		if out, err := exec.CommandContext(t.Context(), args[0], args[1:]...).CombinedOutput(); err != nil {
			t.Errorf("%q: %v\n%s", args, err, out)
		}
	}
}

func TestChartWithEverySetting(t *testing.T) {
	objects := renderValid(t, `
image: {repository: registry.example.org/sggm-step, tag: "2", pullSecrets: [pull]}
serviceAccount: {name: steps, annotations: {eks.amazonaws.com/role-arn: role}}
s3: {region: eu-west-1, endpoint: "https://s3.example.org", addressing: virtual, ca: {secret: tls, key: root.pem}}
resources: {fit: {cpu: 0.5, memoryMiB: 2000000}}
deadlines: {workflowSeconds: 10000000}
pod:
  labels: {team: genomics}
  annotations: {note: x}
  nodeSelector: {pool: batch}
  tolerations: [{key: spot, operator: Exists}]
  env: [{name: HTTPS_PROXY, value: "http://proxy.example.org"}]
cron:
  enabled: true
  prefix: s3://b/in
  output: s3://b/out
  parameters: {permutations: 1000000, gamma: 0.25, genes: [A, B, C], no-strata: true, versioned: null}
events:
  enabled: true
  prefix: "s3://my-bucket/datasets/a b+c%/"
  output: s3://b/out
  sqs: {queue: q, accountId: "012345678901"}
`)
	template := only[wfv1.WorkflowTemplate](t, objects)
	for _, step := range workingPods(t, template) {
		var variables []string
		for _, v := range step.Container.Env[:6] {
			variables = append(variables, v.Name+"="+v.Value)
		}
		want := []string{"SGGM_S3_PATIENCE=20m", "AWS_ENDPOINT_URL_S3=https://s3.example.org", "AWS_REGION=eu-west-1", "SGGM_S3_ADDRESSING=virtual",
			"SSL_CERT_DIR=/etc/sggm-step/ca", "HTTPS_PROXY=http://proxy.example.org"}
		if !slices.Equal(variables, want) || step.Container.Image != "registry.example.org/sggm-step:2" ||
			step.ServiceAccountName != "steps" || step.NodeSelector["pool"] != "batch" || len(step.Tolerations) != 1 ||
			step.Metadata.Labels["team"] != "genomics" || step.Metadata.Annotations["note"] != "x" ||
			step.Volumes[1].Secret.Items[0].Key != "root.pem" {
			t.Errorf("%s misses a setting: %v", step.Name, &step)
		}
	}
	if got := template.Spec.Arguments.GetParameterByName("fit-memory-mib").Value.String(); got != "2000000" {
		t.Errorf("fit-memory-mib is %s", got)
	}

	for _, account := range all[corev1.ServiceAccount](objects) {
		if hasRole := account.Annotations["eks.amazonaws.com/role-arn"] == "role"; hasRole != (account.Name == "steps") ||
			account.ImagePullSecrets[0].Name != "pull" {
			t.Errorf("wrong account: %v", account)
		}
	}

	if err := check(only[wfv1.CronWorkflow](t, objects), &wfv1.WorkflowTemplate{}); err != nil {
		t.Errorf("the CronWorkflow needs the template, which Helm installs after it: %v", err)
	}
	var arguments []string
	for _, p := range only[wfv1.CronWorkflow](t, objects).Spec.WorkflowSpec.Arguments.Parameters {
		arguments = append(arguments, p.Name+"="+p.Value.String())
	}
	want := []string{"input=s3://b/in", "output=s3://b/out", "gamma=0.25", "genes=A,B,C", "no-strata=true", "permutations=1000000"}
	if !slices.Equal(arguments, want) {
		t.Errorf("the CronWorkflow's arguments are %q, want %q", arguments, want)
	}

	if got, _ := deliver(t, only[eventsv1.Sensor](t, objects), exampleEvent(t, "sqs")); !slices.Equal(got, []string{"x.parquet"}) {
		t.Errorf("under a prefix that events encode, the datasets are %q", got)
	}
}

func TestChartGrantsLittle(t *testing.T) {
	objects := renderValid(t, `
s3: {endpoint: "http://minio:9000", existingSecret: s}
events: {enabled: true, source: minio, prefix: s3://in, output: s3://out}`)
	var grants []string
	for _, role := range all[rbacv1.Role](objects) {
		for _, rule := range role.Rules {
			grants = append(grants, strings.Join(slices.Concat([]string{role.Name}, rule.Verbs, rule.Resources), " "))
		}
	}
	slices.Sort(grants)
	if want := []string{"lab create patch workflowtaskresults", "lab-pending list pods", "lab-pending patch pods/status", "lab-sensor create workflows"}; !slices.Equal(grants, want) {
		t.Errorf("the roles grant %q, want %q", grants, want)
	}
	source := only[eventsv1.EventSource](t, objects).Spec.Minio["datasets"]
	if source.Endpoint != "minio:9000" || !source.Insecure || source.Bucket.Name != "in" || source.Filter.Prefix != "" {
		t.Errorf("the source of a whole bucket over HTTP is %v", &source)
	}
}

func TestChartRefusesWrongValues(t *testing.T) {
	for values, want := range map[string]string{
		`s3: {existingsecret: s}`:                                                         "existingsecret",
		`s3: {endpoint: "minio:9000"}`:                                                    "endpoint",
		`s3: {ca: {secret: a, configMap: b}}`:                                             "not both",
		`resources: {fit: {cpu: 0.5m}}`:                                                   "cpu",
		`{serviceAccount: {create: false}, image: {pullSecrets: [a]}}`:                    "put them on your own",
		`cron: {enabled: true, output: s3://b/o}`:                                         "either cron.input",
		`cron: {enabled: true, input: s3://b/i}`:                                          "cron.output is required",
		`cron: {enabled: true, input: data.csv, output: s3://b/o}`:                        "input",
		`cron: {enabled: true, prefix: s3://b/i, output: s3://b/i/o}`:                     "inside each other",
		`cron: {enabled: true, input: s3://b/i, output: s3://b/o, parameters: {gama: 1}}`: "gama is not a parameter",
		`exitHook: {template: notify}`:                                                    "needs exitHook.workflowTemplate",
		`exitHook: {workflowTemplate: notices}`:                                           "needs exitHook.template",
		`placement: {fitt: {}}`:                                                           "fitt",
		`{cron: {enabled: true, input: s3://b/x, output: s3://b/i/o}, events: {enabled: true, prefix: s3://b/i, output: s3://b/o}}`: "cron.output must not lie inside events.prefix",
		`{cron: {enabled: true, prefix: s3://b/x, output: s3://b/y}, events: {enabled: true, prefix: s3://b/i, output: s3://b/x}}`:  "events.output must not lie inside cron.prefix",
		`events: {enabled: true, prefix: s3://b, output: s3://b/o}`:                                                                 "inside each other",
		`events: {enabled: true, prefix: s3://b/i/, output: s3://b}`:                                                                "inside each other",
		`events: {enabled: true, prefix: s3://b/i, output: s3://b/o}`:                                                               "events.sqs.queue is required",
		`events: {enabled: true, prefix: s3://b/i, output: s3://b/o, source: minio}`:                                                "needs s3.endpoint",
	} {
		if _, err := render(t, values); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", values, err, want)
		}
	}
}
