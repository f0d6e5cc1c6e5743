package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/client-go/rest"
)

// newPendingCommand serves the chart's CronJob. Argo has no limit for a pod that does not start: its
// timeout would also end a pod that runs, and is not applied to a template that has a retry rule.
func newPendingCommand(a *app) *cobra.Command {
	var namespace, selector string
	var limit time.Duration
	cmd := &cobra.Command{
		Use:    "end-pending --namespace NAME --selector LABELS --after TIME",
		Short:  "Mark the pods that have been Pending for too long as Failed, with the cause",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			client, err := clusterClient()
			if err != nil {
				return err
			}
			var pods corev1.PodList
			if err := client.Get().Namespace(namespace).Resource("pods").Param("labelSelector", selector).Do(cmd.Context()).Into(&pods); err != nil {
				return err
			}
			var errs []error
			for _, pod := range overduePods(pods.Items, time.Now().Add(-limit)) {
				// The templates' retry rule knows these first words.
				message := withoutTags(shortLine(fmt.Sprintf("Pending for over %v: %s", limit, whyPending(pod))))
				a.logger().Warn("ending a pod", "pod", pod.Name, "cause", message)
				errs = append(errs, markFailed(cmd.Context(), client, pod, message))
			}
			return errors.Join(errs...)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&namespace, "namespace", "", "the pods' `namespace`")
	flags.StringVar(&selector, "selector", "", "the pods' `labels`")
	flags.DurationVar(&limit, "after", 0, "the `time` that a pod may be Pending")
	cobra.CheckErr(errors.Join(cmd.MarkFlagRequired("namespace"), cmd.MarkFlagRequired("selector"), cmd.MarkFlagRequired("after")))
	return cmd
}

// clusterClient knows only the core types, which keeps the program small.
func clusterClient() (*rest.RESTClient, error) {
	config, err := rest.InClusterConfig()
	scheme := runtime.NewScheme()
	if err = errors.Join(err, corev1.AddToScheme(scheme)); err != nil {
		return nil, err
	}
	config.APIPath, config.GroupVersion = "/api", &corev1.SchemeGroupVersion
	config.NegotiatedSerializer = serializer.NewCodecFactory(scheme).WithoutConversion()
	return rest.RESTClientFor(config)
}

// markFailed does nothing to a pod that has changed since it was listed.
func markFailed(ctx context.Context, client *rest.RESTClient, pod corev1.Pod, message string) error {
	patch, err := json.Marshal(map[string]any{
		"metadata": map[string]string{"resourceVersion": pod.ResourceVersion},
		"status":   corev1.PodStatus{Phase: corev1.PodFailed, Reason: "PendingTooLong", Message: message},
	})
	if err != nil {
		return err
	}
	err = client.Patch(types.MergePatchType).Namespace(pod.Namespace).Resource("pods").Name(pod.Name).SubResource("status").Body(patch).Do(ctx).Error()
	if apierrors.IsConflict(err) || apierrors.IsNotFound(err) {
		return nil
	}
	return err
}

// overduePods returns those that have been Pending since before some time. A pod
// without a node is spared while it may be waiting its turn behind the others.
func overduePods(pods []corev1.Pod, since time.Time) (overdue []corev1.Pod) {
	for _, pod := range pods {
		isAhead := func(other corev1.Pod) bool {
			return other.Spec.NodeName != "" && other.CreationTimestamp.Before(&metav1.Time{Time: pod.CreationTimestamp.Add(time.Minute)}) && wasBusy(other, since)
		}
		if pod.Status.Phase == corev1.PodPending && pod.CreationTimestamp.Time.Before(since) && !isStarting(pod, since) &&
			(pod.Spec.NodeName != "" || !slices.ContainsFunc(pods, isAhead)) {
			overdue = append(overdue, pod)
		}
	}
	return overdue
}

// isStarting reports whether a Pending pod got its node only after some time.
func isStarting(pod corev1.Pod, since time.Time) bool {
	return pod.Status.Phase == corev1.PodPending && slices.ContainsFunc(pod.Status.Conditions, func(c corev1.PodCondition) bool {
		return c.Type == corev1.PodScheduled && c.Status == corev1.ConditionTrue && c.LastTransitionTime.After(since)
	})
}

// wasBusy reports whether a pod has started or run after some time.
func wasBusy(pod corev1.Pod, since time.Time) bool {
	return pod.Status.Phase == corev1.PodRunning || isStarting(pod, since) || slices.ContainsFunc(pod.Status.ContainerStatuses, func(s corev1.ContainerStatus) bool {
		return s.State.Terminated != nil && s.State.Terminated.FinishedAt.After(since)
	})
}

// whyPending quotes the scheduler or the kubelet.
func whyPending(pod corev1.Pod) string {
	for _, c := range pod.Status.Conditions {
		if c.Type == corev1.PodScheduled && c.Status == corev1.ConditionFalse {
			return c.Reason + ": " + c.Message
		}
	}
	for _, s := range slices.Concat(pod.Status.InitContainerStatuses, pod.Status.ContainerStatuses) {
		if waiting := s.State.Waiting; waiting != nil && waiting.Message != "" {
			return waiting.Reason + ": " + waiting.Message
		}
	}
	return "its events say why; a volume may be missing"
}
