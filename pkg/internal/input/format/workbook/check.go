package workbook

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Check reads every part of a workbook to its end, and must come before [Open]. Excelize
// allocates whatever sizes the archive claims, and takes a damaged sheet for a short one.
func Check(ctx context.Context, archive *zip.Reader, budget *limits.Budget) error {
	const usualRatio, small = 200, 16 << 20 // a sheet's cell references keep it from shrinking further
	var size int64
	for _, part := range archive.File {
		size += int64(min(part.UncompressedSize64, 1<<62))
		if err := budget.CheckDecompressed(size); err != nil {
			return err
		}
	}
	if size > max(usualRatio*budget.StoredBytes(), small) {
		return fault.Inputf("its %d bytes expand to %d, as no real workbook does; save the sheet as CSV if the file is sound", budget.StoredBytes(), size)
	}
	return damage.InParallel(ctx, len(archive.File), func(i int) error {
		part := archive.File[i]
		in, err := part.Open()
		if err != nil {
			return damage.Blame("xlsx", err)
		}
		defer in.Close()
		if strings.HasSuffix(part.Name, ".xml") {
			for decoder := xml.NewDecoder(in); err == nil && ctx.Err() == nil; {
				_, err = decoder.Token()
			}
		} else {
			_, err = io.Copy(io.Discard, in)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return damage.Blame("xlsx", err)
		}
		return nil
	})
}
