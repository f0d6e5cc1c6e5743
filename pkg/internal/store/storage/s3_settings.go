package storage

import (
	"context"
	"log/slog"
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

const (
	defaultRegion = "us-east-1"
	// renewalLead is how long before their end credentials are renewed. The SDK would use those of a
	// pod's role to the last moment. A role's session lasts at least 15 minutes.
	renewalLead = 5 * time.Minute
)

// The variables for what the SDK has no setting for.
const (
	addressingVariable    = "SGGM_S3_ADDRESSING" // chooses between endpoint/bucket/key and bucket.endpoint/key
	anonymousVariable     = "SGGM_S3_ANONYMOUS"
	requesterPaysVariable = "SGGM_S3_REQUESTER_PAYS"
	encryptionVariable    = "SGGM_S3_ENCRYPTION"
	kmsKeyVariable        = "SGGM_S3_KMS_KEY"
	patienceVariable      = "SGGM_S3_PATIENCE" // how long to go on trying a store that is out
)

// s3Settings are the SDK's usual settings and credential chain, and our own variables.
type s3Settings struct {
	aws                      aws.Config
	addressing               string
	anonymous, requesterPays bucketList
	encryption               types.ServerSideEncryption
	kmsKey                   *string
	patience                 *patience
}

// bucketList names buckets, or all of them by * or true.
type bucketList []string

func bucketsIn(variable string) bucketList {
	return strings.Fields(strings.NewReplacer(",", " ", s3Scheme, "", "/", "").Replace(os.Getenv(variable)))
}

func (l bucketList) has(name string) bool {
	return slices.Contains(l, name) || slices.Contains(l, "*") || slices.Equal(l, bucketList{"true"})
}

func loadSettings(ctx context.Context, stall time.Duration, log *slog.Logger) (_ *s3Settings, err error) {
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
	s.aws, err = config.LoadDefaultConfig(ctx, config.WithDefaultRegion(defaultRegion), config.WithHTTPClient(httpClient(stall)), config.WithLogger(logging.Nop{}),
		config.WithCredentialsCacheOptions(func(o *aws.CredentialsCacheOptions) { o.ExpiryWindow = renewalLead }))
	if err != nil {
		return nil, fault.Usagef("the AWS settings are wrong: %w", err)
	}
	s.patience, err = newPatience(log, s.aws.RetryMaxAttempts > 0)
	return s, err
}

// forgetCredentials has the next request fetch them anew.
func (s *s3Settings) forgetCredentials() {
	if cache, ok := s.aws.Credentials.(*aws.CredentialsCache); ok {
		cache.Invalidate()
	}
}
