package manifests_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

// prometheusRule holds in its spec what a file of rules does.
type prometheusRule struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata"`
	Spec              json.RawMessage `json:"spec"`
}

// The cluster test checks that Argo serves the series of testdata/alerts.yaml.
func TestChartAlerts(t *testing.T) {
	if _, err := exec.LookPath("promtool"); err != nil {
		t.Skip("promtool is not installed; test/e2e/run fetches it and runs this test")
	}
	folder := t.TempDir()
	for name, text := range map[string][]byte{
		"rules.json": only[prometheusRule](t, load(t, "workflows/examples/alerts.yaml")).Spec, "test.yaml": read(t, "test/manifests/testdata/alerts.yaml"),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := exec.CommandContext(t.Context(), "promtool", "test", "rules", filepath.Join(folder, "test.yaml")).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
