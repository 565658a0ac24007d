package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// ByteSize is a flag such as 512MiB.
type ByteSize[N ~int | ~int64] struct{ Bytes *N }

var byteUnits = [...]struct {
	name  string
	bytes int64
}{
	{"TiB", 1 << 40}, {"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10},
	{"GB", 1e9}, {"MB", 1e6}, {"kB", 1e3}, {"B", 1},
}

// Type is what help calls the value.
func (ByteSize[N]) Type() string { return "size" }

func (b ByteSize[N]) String() string {
	for _, unit := range byteUnits {
		if bytes := int64(*b.Bytes); bytes != 0 && bytes%unit.bytes == 0 {
			return strconv.FormatInt(bytes/unit.bytes, 10) + unit.name
		}
	}
	return "0"
}

// Set reads a number of bytes, with or without a unit.
func (b ByteSize[N]) Set(text string) error {
	digits := strings.TrimRight(text, " BGKMTbgikmt")
	suffix := strings.TrimSpace(text[len(digits):])
	count, err := strconv.ParseInt(digits, 10, 64)
	for _, unit := range byteUnits {
		if err == nil && count >= 0 && count <= math.MaxInt/unit.bytes &&
			(strings.EqualFold(suffix, unit.name) || suffix == "" && unit.bytes == 1) {
			*b.Bytes = N(count * unit.bytes)
			return nil
		}
	}
	return errors.New("expected a size such as 65536, 512MiB or 2GiB")
}
