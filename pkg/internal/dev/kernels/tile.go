package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

const (
	tileRows, tileColumns = 12, 32
	tileRow               = tileColumns * single
	tileSignature         = "func(tile *[13][32]float32, rows, columns *float32, depth int)"
)

// tileAVX2 has registers for a quarter of the tile at a time.
func tileAVX2() {
	begin("tileAVX2", tileSignature)
	for quarter := range 4 {
		multiply(fmt.Sprint("quarter", quarter), build.YMM, ymm, quarter%2*tileRows/2, tileRows/2, quarter/2*2*ymm)
	}
	peaks()
	end()
}

func tileAVX512() {
	begin("tileAVX512", tileSignature)
	multiply("whole", build.ZMM, zmm, 0, tileRows, 0)
	peaks()
	end()
}

// multiply adds to some rows of the tile, two registers wide from an offset in bytes.
func multiply(label string, register func() reg.VecVirtual, width, firstRow, height, offset int) {
	tile, rows, columns := argument("tile"), argument("rows"), argument("columns")
	sums := make([]reg.VecVirtual, 2*height)
	place := func(i int) int { return (firstRow+i/2)*tileRow + offset + i%2*width }
	for i := range sums {
		sums[i] = register()
		build.VMOVUPS(at(tile, place(i)), sums[i])
	}
	repeat(label, argument("depth"), func() {
		left, right := register(), register()
		build.VMOVUPS(at(columns, offset), left)
		build.VMOVUPS(at(columns, offset+width), right)
		for r := range height {
			factor := register()
			build.VBROADCASTSS(at(rows, (firstRow+r)*single), factor)
			build.VFMADD231PS(left, factor, sums[2*r])
			build.VFMADD231PS(right, factor, sums[2*r+1])
		}
		advance(tileRows*single, rows)
		advance(tileRow, columns)
	})
	for i, sum := range sums {
		build.VMOVUPS(sum, at(tile, place(i)))
	}
}

// peaks fills the last row with each column's largest absolute value.
func peaks() {
	tile, noSign := argument("tile"), constant(0x7fffffff_7fffffff)
	for i, peak := range zeros(tileRow / ymm) {
		for r := range tileRows {
			size := build.YMM()
			build.VANDPS(at(tile, r*tileRow+i*ymm), noSign, size)
			build.VMAXPS(size, peak, peak)
		}
		build.VMOVUPS(peak, at(tile, tileRows*tileRow+i*ymm))
	}
}
