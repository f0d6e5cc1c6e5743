package trigger

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// s3Event is a bucket's notification, bare or as Argo Events wraps it.
type s3Event struct {
	Records      []s3Record `json:"Records"`
	Event        string     `json:"Event"`        // only in the test that AWS sends to a new queue
	Body         *s3Event   `json:"body"`         // from the sqs source
	Notification []s3Record `json:"notification"` // from the minio source
}

type s3Record struct {
	EventName string `json:"eventName"`
	S3        struct {
		Bucket struct {
			Name string `json:"name"`
		} `json:"bucket"`
		Object struct {
			Key string `json:"key"`
		} `json:"object"`
	} `json:"s3"`
}

// createdObjects returns the URIs of the new objects that a notification announces.
func createdObjects(body []byte) ([]string, error) {
	var event s3Event
	if err := json.Unmarshal(body, &event); err != nil {
		return nil, fault.Inputf("the event is not an S3 notification in JSON: %w", err)
	}
	if event.Body != nil {
		event = *event.Body
	}
	records := slices.Concat(event.Records, event.Notification)
	if len(records) == 0 && event.Event != "s3:TestEvent" {
		return nil, fault.Inputf("the event has no S3 records; if it comes through SNS, turn on raw message delivery")
	}
	var uris []string
	for i, record := range records {
		// MinIO's names begin with s3:, and those of AWS do not.
		if !strings.HasPrefix(strings.TrimPrefix(record.EventName, "s3:"), "ObjectCreated:") {
			continue
		}
		key, err := url.QueryUnescape(record.S3.Object.Key)
		if err != nil {
			return nil, fault.Inputf("record %d of the event: the key %q is not form-encoded, as S3 sends it", i+1, record.S3.Object.Key)
		}
		uris = append(uris, "s3://"+record.S3.Bucket.Name+"/"+key)
	}
	return uris, nil
}
