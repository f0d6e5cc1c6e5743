package spelling

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestPlainNumbersAreThoseOfStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50_000 {
		text := strconv.FormatFloat(rng.NormFloat64()*math.Pow(10, float64(rng.IntN(24)-8)), "feg"[rng.IntN(3)], rng.IntN(18)-1, 64)
		want, _ := strconv.ParseFloat(text, 64)
		point, _ := Numbers{}.Parse([]byte(text))
		comma, _ := Numbers{Comma: true}.Parse([]byte(strings.Replace(text, ".", ",", 1)))
		if point != want || comma != want {
			t.Fatalf("%s gives %v, and with a comma %v", text, point, comma)
		}
	}
	// strconv takes these for numbers, but in a table they are names.
	for _, text := range []string{"0x1p4", "0x1A2p0"} {
		if _, isNumber := (Numbers{}).Parse([]byte(text)); isNumber {
			t.Errorf("%s is taken for a number", text)
		}
	}
}

// BenchmarkNumbers says why short numbers are not left to strconv. Parsing is most of the work of reading text.
func BenchmarkNumbers(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for kind, decimals := range map[string]int{"counts": 0, "logarithms": 4} {
		cells := make([][]byte, 4096)
		for i := range cells {
			cells[i] = strconv.AppendFloat(nil, math.Exp(2*rng.NormFloat64()+2), 'f', decimals, 64)
		}
		for name, parse := range map[string]func([]byte){
			"ours":    func(cell []byte) { Numbers{}.Parse(cell) },
			"strconv": func(cell []byte) { _, _ = strconv.ParseFloat(string(cell), 64) },
		} {
			b.Run(kind+"/"+name, func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					parse(cells[i%len(cells)])
				}
			})
		}
	}
}
