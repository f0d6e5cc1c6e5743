package storage

import (
	"context"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	"github.com/aws/smithy-go/logging"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

const defaultRegion = "us-east-1"

// The variables for what the SDK has no setting for.
const (
	addressingVariable    = "SGGM_S3_ADDRESSING" // chooses between endpoint/bucket/key and bucket.endpoint/key
	anonymousVariable     = "SGGM_S3_ANONYMOUS"
	requesterPaysVariable = "SGGM_S3_REQUESTER_PAYS"
	encryptionVariable    = "SGGM_S3_ENCRYPTION"
	kmsKeyVariable        = "SGGM_S3_KMS_KEY"
)

// s3Settings are the SDK's usual settings and credential chain, and our own variables.
type s3Settings struct {
	aws                      aws.Config
	addressing               string
	anonymous, requesterPays bucketList
	encryption               types.ServerSideEncryption
	kmsKey                   *string
}

// bucketList names buckets, or all of them by * or true.
type bucketList []string

func bucketsIn(variable string) bucketList {
	return strings.Fields(strings.NewReplacer(",", " ", s3Scheme, "", "/", "").Replace(os.Getenv(variable)))
}

func (l bucketList) has(name string) bool {
	return slices.Contains(l, name) || slices.Contains(l, "*") || slices.Equal(l, bucketList{"true"})
}

func loadSettings(ctx context.Context, stall time.Duration) (_ *s3Settings, err error) {
	s := &s3Settings{
		addressing: os.Getenv(addressingVariable), anonymous: bucketsIn(anonymousVariable), requesterPays: bucketsIn(requesterPaysVariable),
		encryption: types.ServerSideEncryption(os.Getenv(encryptionVariable)),
	}
	if key := os.Getenv(kmsKeyVariable); key != "" {
		s.kmsKey = &key
		if s.encryption == "" {
			s.encryption = types.ServerSideEncryptionAwsKms
		}
	}
	isKMS := s.encryption == types.ServerSideEncryptionAwsKms || s.encryption == types.ServerSideEncryptionAwsKmsDsse
	switch {
	case s.addressing != "" && s.addressing != "path" && s.addressing != "virtual":
		return nil, fault.Usagef("%s is %q; use path or virtual", addressingVariable, s.addressing)
	case !isKMS && s.kmsKey != nil:
		return nil, fault.Usagef("%s is %q; with %s, use aws:kms or aws:kms:dsse", encryptionVariable, s.encryption, kmsKeyVariable)
	case !isKMS && s.encryption != "" && s.encryption != types.ServerSideEncryptionAes256:
		return nil, fault.Usagef("%s is %q; use AES256, aws:kms or aws:kms:dsse", encryptionVariable, s.encryption)
	}
	s.aws, err = config.LoadDefaultConfig(ctx, config.WithDefaultRegion(defaultRegion), config.WithHTTPClient(httpClient(stall)), config.WithLogger(logging.Nop{}))
	if err != nil {
		return nil, fault.Usagef("the AWS settings are wrong: %w", err)
	}
	return s, nil
}
