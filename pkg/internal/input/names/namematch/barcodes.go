package namematch

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A TCGA barcode may end after its patient, sample type, vial, portion, analyte, plate or centre.
var (
	barcodeLengths = []int{patientLength, sampleTypeLength, 16, 19, 20, 25, 28}
	wholeBarcode   = regexp.MustCompile(`^TCGA-[0-9A-Z]{2}-[0-9A-Z]{4}(-\d\d([A-Z](-\d\d([A-Z](-[0-9A-Z]{4}(-\d\d)?)?)?)?)?)?$`)
	patientPart    = regexp.MustCompile(`^TCGA-[0-9A-Z]{2}-[0-9A-Z]{4}\b`)
)

const patientLength, sampleTypeLength = 12, 15

// withDashes evens out letter case, and the marks that R and others put for a dash.
func withDashes(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '.' || r == '_' || unicode.IsSpace(r) {
			return '-'
		}
		return unicode.ToUpper(r)
	}, name)
}

// Source returns a key that is the same for samples from one source: the patient
// of a TCGA barcode, or else the name with its letter case and marks evened out.
func Source(name string) string {
	name = withDashes(name)
	if patient := patientPart.FindString(name); patient != "" {
		return patient
	}
	return name
}

// barcodeOf returns a TCGA barcode in its standard spelling, and "" for any other name.
func barcodeOf(name string) string {
	if len(name) < patientLength {
		return ""
	}
	if name = withDashes(stem(name, processingSteps)); wholeBarcode.MatchString(name) {
		return name
	}
	return ""
}

// IsPatient reports whether a name is a TCGA barcode that ends after the patient.
func IsPatient(name string) bool { return len(barcodeOf(name)) == patientLength }

// Tissue returns "tumour" or "normal" if a name is a TCGA barcode that says so, and "" otherwise.
func Tissue(name string) string {
	if barcode := barcodeOf(name); len(barcode) >= sampleTypeLength {
		return map[byte]string{'0': "tumour", '1': "normal"}[barcode[patientLength+1]]
	}
	return ""
}

// matchBarcodes gives a sample the ids that begin with its barcode, or else the
// longest id that its barcode begins with. A shorter id may serve several samples.
func (m *matching) matchBarcodes() {
	if m.barcodes == nil {
		m.barcodes = m.groupSamples(barcodeOf)
	}
	if len(m.barcodes) == 0 {
		return
	}
	idsOf, longer := groupBy(m.ids, barcodeOf), map[string][]int{}
	if len(idsOf) == 0 {
		return
	}
	for barcode, ids := range idsOf {
		for _, n := range barcodeLengths {
			for _, id := range ids {
				if n < len(barcode) && !m.idDone[id] {
					longer[barcode[:n]] = append(longer[barcode[:n]], id)
				}
			}
		}
	}
	for barcode, samples := range m.barcodes {
		ids := idsOf[barcode]
		if ids == nil {
			ids = longer[barcode]
		}
		for _, n := range slices.Backward(barcodeLengths) {
			if ids == nil && n < len(barcode) {
				ids = idsOf[barcode[:n]]
			}
		}
		slices.Sort(ids)
		for _, sample := range samples {
			if ids != nil && !m.sampleDone[sample] {
				m.add(sample, Barcode, ids...)
			}
		}
	}
}
