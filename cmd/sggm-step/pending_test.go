package main

import (
	"slices"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

func TestOnlyPodsThatCannotStartAreOverdue(t *testing.T) {
	ago := func(minutes int) metav1.Time {
		return metav1.NewTime(time.Now().Add(-time.Duration(minutes) * time.Minute))
	}
	// pod was created so many minutes ago, and got its node so many ago, or none if that is -1.
	pod := func(phase corev1.PodPhase, created, scheduled int) (p corev1.Pod) {
		p.CreationTimestamp, p.Status.Phase = ago(created), phase
		p.Status.Conditions = []corev1.PodCondition{{Type: corev1.PodScheduled, Status: corev1.ConditionFalse, Reason: "Unschedulable", Message: "1 Insufficient cpu"}}
		if scheduled >= 0 {
			p.Spec.NodeName, p.Status.Conditions[0] = "node", corev1.PodCondition{Type: corev1.PodScheduled, Status: corev1.ConditionTrue, LastTransitionTime: ago(scheduled)}
		}
		return p
	}
	finished := func(minutes int) corev1.Pod {
		p := pod(corev1.PodSucceeded, 200, 200)
		p.Status.ContainerStatuses = []corev1.ContainerStatus{{State: corev1.ContainerState{Terminated: &corev1.ContainerStateTerminated{FinishedAt: ago(minutes)}}}}
		return p
	}
	waiting, running, stuck := pod(corev1.PodPending, 200, -1), pod(corev1.PodRunning, 200, 200), pod(corev1.PodPending, 200, 200)
	stuck.Status.ContainerStatuses = []corev1.ContainerStatus{{State: corev1.ContainerState{Waiting: &corev1.ContainerStateWaiting{Reason: "CreateContainerConfigError", Message: `secret "s3" not found`}}}}
	const noRoom, noSecret = "Unschedulable: 1 Insufficient cpu", `CreateContainerConfigError: secret "s3" not found`
	for name, c := range map[string]struct {
		pods []corev1.Pod
		want []string
	}{
		"alone":                      {[]corev1.Pod{waiting}, []string{noRoom}},
		"young":                      {[]corev1.Pod{pod(corev1.PodPending, 59, -1)}, nil},
		"behind a running pod":       {[]corev1.Pod{waiting, running}, nil},
		"behind one that just ended": {[]corev1.Pod{waiting, finished(1)}, nil},
		"behind one that starts":     {[]corev1.Pod{waiting, pod(corev1.PodPending, 200, 1)}, nil},
		"long after the others":      {[]corev1.Pod{waiting, finished(61)}, []string{noRoom}},
		"while later pods run":       {[]corev1.Pod{waiting, pod(corev1.PodRunning, 100, 100)}, []string{noRoom}},
		"on a node":                  {[]corev1.Pod{stuck, running}, []string{noSecret}},
	} {
		var got []string
		for _, p := range overduePods(c.pods, ago(60).Time) {
			got = append(got, whyPending(p))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
