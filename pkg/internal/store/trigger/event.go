package trigger

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// wrappings is how often a notification can be wrapped: by SNS, and then by Argo Events.
const wrappings = 2

// envelope is a bucket's notification, or what another service has wrapped around one.
type envelope struct {
	Body    json.RawMessage `json:"body"`    // from Argo Events' sqs source
	Message string          `json:"Message"` // from SNS

	Records      []record `json:"Records"`      // from S3, with form-encoded keys
	Event        string   `json:"Event"`        // only in the test that S3 sends to a new queue or topic
	Notification []record `json:"notification"` // from Argo Events' minio source, with raw keys

	DetailType string `json:"detail-type"` // from EventBridge
	Detail     place  `json:"detail"`
}

type record struct {
	EventName string `json:"eventName"`
	S3        place  `json:"s3"`
}

// isCreation allows for MinIO's names, which begin with s3:.
func (r record) isCreation() bool {
	return strings.HasPrefix(strings.TrimPrefix(r.EventName, "s3:"), "ObjectCreated:")
}

type place struct {
	Bucket struct {
		Name string `json:"name"`
	} `json:"bucket"`
	Object struct {
		Key string `json:"key"`
	} `json:"object"`
}

// object is a new object that an event announces.
type object struct {
	bucket, key string
	// mayBeEncoded is set for EventBridge, whose documentation does not say how it spells keys.
	mayBeEncoded bool
}

// spellings returns the URIs that the object may have, the likeliest first.
func (o object) spellings() []string {
	folder := "s3://" + o.bucket + "/"
	if decoded, err := url.QueryUnescape(o.key); o.mayBeEncoded && err == nil && decoded != o.key {
		return []string{folder + o.key, folder + decoded}
	}
	return []string{folder + o.key}
}

// createdObjects returns the new objects that a notification announces, from inside at most so many wrappings.
func createdObjects(text []byte, wrappings int) ([]object, error) {
	var event envelope
	if err := json.Unmarshal(text, &event); err != nil {
		return nil, fault.Inputf("the event is not an S3 notification in JSON: %w", err)
	}
	switch {
	case event.Body != nil && wrappings > 0:
		return createdObjects(event.Body, wrappings-1)
	case event.Message != "" && wrappings > 0:
		return createdObjects([]byte(event.Message), wrappings-1)
	case event.DetailType == "Object Created":
		return []object{{event.Detail.Bucket.Name, event.Detail.Object.Key, true}}, nil
	case event.DetailType != "", event.Event == "s3:TestEvent":
		return nil, nil
	case len(event.Records)+len(event.Notification) == 0:
		return nil, fault.Inputf("the event has no S3 records: send the bucket's notifications as they are, or through SNS or EventBridge without transforming them")
	}
	var objects []object
	for i, r := range slices.Concat(event.Records, event.Notification) {
		if !r.isCreation() {
			continue
		}
		key := r.S3.Object.Key
		if i < len(event.Records) {
			var err error
			if key, err = url.QueryUnescape(key); err != nil {
				return nil, fault.Inputf("record %d of the event: the key %q is not form-encoded, as S3 sends it", i+1, r.S3.Object.Key)
			}
		}
		objects = append(objects, object{bucket: r.S3.Bucket.Name, key: key})
	}
	return objects, nil
}
