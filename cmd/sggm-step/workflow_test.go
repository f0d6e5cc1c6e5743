package main

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	"github.com/argoproj/argo-workflows/v3/util/template"
	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"sigs.k8s.io/yaml"
)

// oddText is what a shell, YAML, JSON or Kubernetes would like to interpret.
const oddText = `it's "a" $(SECRET) $$ $x \n #: é&<>}}`

func shippedTemplate(t *testing.T) *wfv1.WorkflowTemplate {
	t.Helper()
	text, err := os.ReadFile("../../workflows/workflow-template.yaml")
	if err != nil {
		t.Fatal(err)
	}
	w := new(wfv1.WorkflowTemplate)
	if err := yaml.UnmarshalStrict(text, w); err != nil {
		t.Fatal(err)
	}
	return w
}

// parseOnly takes a command line and the environment as far as the start of the command.
func parseOnly(t *testing.T, args ...string) *cobra.Command {
	t.Helper()
	a := &app{stdout: io.Discard, stderr: io.Discard}
	cmd, rest, err := newRootCommand(a).Find(args)
	if err != nil || !cmd.HasParent() {
		t.Fatalf("%q names no command: %v", args, err)
	}
	if err := errors.Join(cmd.ParseFlags(rest), cmd.ValidateArgs(cmd.Flags().Args()), a.start(cmd)); err != nil {
		t.Fatalf("%q: %v", args, err)
	}
	return cmd
}

// expandAsKubelet treats the text of an argument or a variable as Kubernetes does.
func expandAsKubelet(text string) string {
	return regexp.MustCompile(`\$\$|\$\(SECRET\)`).ReplaceAllStringFunc(text, func(match string) string {
		return map[string]string{"$$": "$", "$(SECRET)": "leaked"}[match]
	})
}

// startStep returns the parsed command of the pod that Argo makes from a template and its arguments.
func startStep(t *testing.T, step *wfv1.Template, arguments map[string]string) *cobra.Command {
	t.Helper()
	scope := map[string]any{}
	for _, p := range step.Inputs.Parameters {
		value, given := arguments[p.Name]
		if !given && p.Default != nil {
			value = p.Default.String()
		}
		scope["inputs.parameters."+p.Name] = value
	}
	text, err := json.Marshal(step.Container)
	if err != nil {
		t.Fatal(err)
	}
	filled, err := template.Replace(string(text), scope, false)
	if err != nil {
		t.Fatal(err)
	}
	container := step.Container.DeepCopy()
	if err := json.Unmarshal([]byte(filled), container); err != nil {
		t.Fatal(err)
	}
	for _, variable := range container.Env {
		t.Setenv(variable.Name, expandAsKubelet(variable.Value))
	}
	for i, arg := range container.Args {
		container.Args[i] = expandAsKubelet(arg)
	}
	return parseOnly(t, container.Args...)
}

func TestEveryContainerParses(t *testing.T) {
	arguments := map[string]string{"input": "s3://b/" + oddText, "output": "s3://b/out/" + oddText, "shard": "7", "suffixes": ".csv", "run": "id", "cause": oddText}
	var commands []string
	for _, step := range shippedTemplate(t).Spec.Templates {
		if step.Container == nil {
			continue
		}
		t.Run(step.Name, func(t *testing.T) {
			cmd := startStep(t, &step, arguments)
			commands = append(commands, cmd.Name())
			name := map[bool]string{true: "cause", false: "output"}[cmd.Name() == "fail"]
			if got := cmd.Flag(name).Value.String(); got != arguments[name] {
				t.Errorf("--%s is %q, want %q", name, got, arguments[name])
			}
		})
	}
	if want := []string{"batch", "tally", "datasets", "replicate", "prepare", "fit", "merge", "fail"}; !slices.Equal(commands, want) {
		t.Errorf("the containers run %q, want %q", commands, want)
	}
}

func printWorkflow(t *testing.T, args ...string) (*wfv1.Workflow, map[string]string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := execute(t.Context(), append([]string{"workflow"}, args...), &stdout, &stderr); code != 0 {
		t.Fatalf("%q: exit code %d: %s", args, code, &stderr)
	}
	workflow := new(wfv1.Workflow)
	if err := yaml.UnmarshalStrict(stdout.Bytes(), workflow); err != nil {
		t.Fatal(err)
	}
	arguments := map[string]string{}
	for _, p := range workflow.Spec.Arguments.Parameters {
		if shippedTemplate(t).Spec.Arguments.GetParameterByName(p.Name) == nil {
			t.Errorf("the template has no parameter %s: run go generate ./cmd/sggm-step and workflows/generate", p.Name)
		}
		arguments[p.Name] = p.Value.String()
	}
	return workflow, arguments
}

// otherValue returns a value for a flag that parses and is not its default.
func otherValue(f *pflag.Flag) string {
	switch f.Value.Type() {
	case "bool":
		return "true"
	case "string":
		return "s3://b/" + oddText
	case "stringSlice":
		return `A,"B,""C""",$(SECRET)`
	case "float64":
		return "0.625"
	default:
		return "17"
	}
}

// Each flag of run goes through a Workflow's arguments and the template to the pod of prepare, and to that which chooses a batch.
func TestEveryFlagOfRunReachesPrepare(t *testing.T) {
	run := parseOnly(t, "run", "--input=s3://b/i", "--output=s3://b/o")
	flags := run.LocalFlags()
	flags.VisitAll(func(f *pflag.Flag) {
		if err := flags.Set(f.Name, otherValue(f)); err != nil {
			t.Fatal(err)
		}
	})
	parameters, err := workflowArguments(flags)
	if err != nil {
		t.Fatal(err)
	}
	arguments := map[string]string{}
	for _, p := range parameters {
		arguments[p.Name] = p.Value.String()
	}

	shipped := shippedTemplate(t)
	prepare := startStep(t, shipped.GetTemplateByName("prepare-pod"), arguments)
	arguments["run"] = "id"
	batch := startStep(t, shipped.GetTemplateByName("batch-pod"), arguments)
	workflow := parseOnly(t, "workflow")
	flags.VisitAll(func(f *pflag.Flag) {
		if got := prepare.Flag(f.Name).Value.String(); got != f.Value.String() || batch.Flag(f.Name).Value.String() != got {
			t.Errorf("--%s arrives as %q, want %q; is it in charts/sggm-step/options.yaml?", f.Name, got, f.Value)
		}
	})
	for _, p := range shipped.Spec.Arguments.Parameters {
		if workflow.Flag(p.Name) == nil {
			t.Errorf("the parameter %s is not a flag of workflow", p.Name)
		}
	}
}

func TestEveryFlagOfReplicateIsAParameter(t *testing.T) {
	flags, arguments := parseOnly(t, "replicate").LocalFlags(), map[string]string{}
	flags.VisitAll(func(f *pflag.Flag) {
		arguments[f.Name] = otherValue(f)
		if err := flags.Set(f.Name, otherValue(f)); err != nil {
			t.Fatal(err)
		}
	})
	step := shippedTemplate(t).GetTemplateByName("replicate")
	started := startStep(t, shippedTemplate(t).GetTemplateByName("replicate-pod"), arguments)
	flags.VisitAll(func(f *pflag.Flag) {
		if got := started.Flag(f.Name).Value.String(); got != f.Value.String() {
			t.Errorf("--%s arrives as %q, want %q; is it in charts/sggm-step/replicate-options.yaml?", f.Name, got, f.Value)
		}
	})
	for _, p := range step.Inputs.Parameters {
		isResource, isURI := slices.Contains([]string{"cpu", "memory-mib", "kills"}, p.Name), slices.Contains([]string{"results", "input", "output"}, p.Name)
		if flags.Lookup(p.Name) == nil && !isResource || (p.Default == nil) != isURI {
			t.Errorf("the parameter %s is no flag of replicate, or is wrong to have the default %v", p.Name, p.Default)
		}
	}
}

func TestWorkflowHoldsWhatWasGiven(t *testing.T) {
	t.Setenv("SGGM_SEED", "18446744073709551615")
	workflow, got := printWorkflow(t, "--input", "s3://b/"+oddText, "--output=s3://b/o", "--genes=A,B", "--genes=C",
		"--no-strata", "--gamma=0", "--permutations=10000000", "--threads=3", "--fit-memory-mib=512", "--template=lab", "--namespace=team",
		"--prepare-cpu=500m", "--label=example.org/team=a", "--label=cost=", "--annotation=note=a=b, c")
	want := map[string]string{
		"input": "s3://b/" + oddText, "output": "s3://b/o", "genes": "A,B,C", "no-strata": "true", "gamma": "0",
		"permutations": "10000000", "seed": "18446744073709551615", "fit-cpu": "3", "fit-memory-mib": "512", "prepare-cpu": "500m",
	}
	if !maps.Equal(got, want) {
		t.Errorf("the arguments are %q, want %q", got, want)
	}
	if workflow.Kind != "Workflow" || workflow.APIVersion != "argoproj.io/v1alpha1" || workflow.GenerateName != "lab-" ||
		workflow.Namespace != "team" || workflow.Spec.WorkflowTemplateRef.Name != "lab" ||
		!maps.Equal(workflow.Labels, map[string]string{"example.org/team": "a", "cost": ""}) || workflow.Annotations["note"] != "a=b, c" {
		t.Errorf("wrong workflow: %v", workflow)
	}
}

func TestWorkflowRefusesWhatCannotRun(t *testing.T) {
	for flag, want := range map[string]string{
		"--input=":                     "--input is required",
		"--input=data.csv":             "a pod cannot reach data.csv",
		"--output=s3://":               "a pod cannot reach",
		"--gene-sets=sets.gmt":         "a pod cannot reach sets.gmt",
		"--output=s3://b/{{pod.name}}": "cannot pass on",
		"--output=s3://b/a\x01":        "cannot pass on",
		"--transform=log":              "--transform must be",
		"--shards=501":                 "--shards must be",
		"--fit-cpu=NaN":                "--fit-cpu must be",
		"--fit-cpu=0.5m":               "--fit-cpu must be",
		"--label=team":                 "--label must be key=value",
		"--label=team=a b":             "a valid label must",
		"--annotation=a b=c":           "name part must",
		"--merge-memory-mib=2":         "at least 16",
		"--template=My Template":       "--template must be",
		"--namespace=a.b":              "--namespace must be",
	} {
		var stdout, stderr bytes.Buffer
		code := execute(t.Context(), []string{"workflow", "--input=s3://b/i", "--output=s3://b/o", flag}, &stdout, &stderr)
		if code != 2 || stdout.Len() > 0 || !strings.Contains(stderr.String(), want) {
			t.Errorf("%q: exit code %d, output %q, error %q; want 2 and %q", flag, code, &stdout, &stderr, want)
		}
	}
}

// serveBucket points the program at a store whose bucket my-bucket holds empty objects with these keys.
func serveBucket(t *testing.T, keys ...string) {
	t.Helper()
	store := s3mem.New()
	err := store.CreateBucket("my-bucket")
	for _, key := range keys {
		_, putErr := store.PutObject("my-bucket", key, nil, strings.NewReader(""), 0, nil)
		err = errors.Join(err, putErr)
	}
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(gofakes3.New(store).Server())
	t.Cleanup(server.Close)
	for name, value := range map[string]string{
		"AWS_EC2_METADATA_DISABLED": "true", "AWS_ENDPOINT_URL_S3": server.URL, "AWS_ACCESS_KEY_ID": "dummy", "AWS_SECRET_ACCESS_KEY": "dummy",
	} {
		t.Setenv(name, value)
	}
}

func TestBatchHandsOnNamesUnchanged(t *testing.T) {
	name, dir := oddText+".csv", t.TempDir()
	serveBucket(t, "datasets/"+name)
	args := []string{"batch", "--input=s3://my-bucket/datasets", "--output=s3://my-bucket/results", "--run=1", "--dry-run", "--parameters-dir=" + dir}
	if code := execute(t.Context(), args, io.Discard, t.Output()); code != 0 {
		t.Fatalf("exit code %d", code)
	}
	list, err := os.ReadFile(filepath.Join(dir, "datasets"))
	var items []wfv1.Item
	if err = errors.Join(err, json.Unmarshal(list, &items)); err != nil || len(items) != 1 {
		t.Fatalf("the datasets are %s: %v", list, err)
	}
	// Item.String is the value of "item" in processItem of Argo 3.7.0.
	scope := map[string]any{"item": items[0].String()}
	step := shippedTemplate(t).GetTemplateByName("analyses").Steps[1].Steps[0]
	for parameter, ending := range map[string]string{"input": "", "output": "", "record": ".json"} {
		var got string
		text, err := json.Marshal(step.Arguments.GetParameterByName(parameter).Value)
		filled, fillErr := template.Replace(string(text), scope, true)
		if err = errors.Join(err, fillErr, json.Unmarshal([]byte(filled), &got)); err != nil || !strings.HasSuffix(got, "}}"+name+ending) {
			t.Errorf("%s is %q: %v", parameter, got, err)
		}
	}
}

func TestDatasetsWritesTheTemplatesOutputs(t *testing.T) {
	serveBucket(t)
	shipped := shippedTemplate(t)
	suffixes := shipped.GetTemplateByName("analyze-prefix").Inputs.GetParameterByName("suffixes").Default.String()
	if got := parseOnly(t, "datasets").Flag("suffixes").DefValue; got != "["+suffixes+"]" {
		t.Errorf("the command's suffixes are %s, and the template's %s", got, suffixes)
	}
	for event, datasets := range map[string]string{"sqs": `["a b+c%/x.parquet"]`, "sqs-test": "[]"} {
		body, err := os.ReadFile("../../pkg/internal/store/trigger/testdata/events/" + event + ".json")
		if err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		args := []string{"datasets", "--input=s3://my-bucket/datasets/", "--output=s3://my-bucket/results",
			"--event=" + base64.StdEncoding.EncodeToString(body), "--parameters-dir=" + dir}
		if code := execute(t.Context(), args, io.Discard, t.Output()); code != 0 {
			t.Fatalf("%s: exit code %d", event, code)
		}
		want := map[string]string{"datasets": datasets, "input": "s3://my-bucket/datasets/", "output": "s3://my-bucket/results/"}
		for _, p := range shipped.GetTemplateByName("datasets").Outputs.Parameters {
			if got, err := os.ReadFile(filepath.Join(dir, p.Name)); err != nil || string(got) != want[p.Name] {
				t.Errorf("%s: %s is %q, %v; want %q", event, p.Name, got, err, want[p.Name])
			}
		}
	}
}
