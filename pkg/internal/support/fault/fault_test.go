package fault

import (
	"errors"
	"fmt"
	"io"
	"testing"
)

func TestKindOf(t *testing.T) {
	for name, c := range map[string]struct {
		err  error
		want Kind
	}{
		"nil":            {nil, Other},
		"unmarked":       {io.EOF, Other},
		"usage":          {Usagef("no --input"), Usage},
		"wrapped":        {fmt.Errorf("subset 3: %w", Inputf("line 2")), Input},
		"tagged":         {Tag(ErrNewerFormat, Inputf("version 9")), Input},
		"innermost wins": {Inputf("damaged: %w", Transientf("cut body: %w", io.EOF)), Transient},
	} {
		if got := KindOf(c.err); got != c.want {
			t.Errorf("%s: kind %d, want %d", name, got, c.want)
		}
		for kind, target := range errorOf {
			if got := errors.Is(c.err, target); got != (kind == c.want) {
				t.Errorf("%s: errors.Is(%q) is %t", name, target, got)
			}
		}
	}
}
