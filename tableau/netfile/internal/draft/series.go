package draft

// Large nets are generated, and most of their names are a few stems with a count after them: s0, s1, t1.
// An array for each stem finds those with no hashing, and is small enough to stay in the processor's cache.

// maxSeries keeps the search for a stem short, and the arrays within the memory of a table's entries.
const maxSeries = 8

// series has the names that are one stem and then a count.
type series struct {
	stem    string
	numbers []int32 // by count: one more than the name's number, or zero
}

// inSeries returns the cell for a name, or nil if it belongs in no series. While there is room, create
// starts one for a new stem. So once a name is added, the answer for it never changes.
func (t *Table) inSeries(name string, create bool) *int32 {
	const maxDigits = 9 // a longer count leaves its first digits in the stem
	end, count, unit := len(name), 0, 1
	for end > 0 && len(name)-end < maxDigits && '0' <= name[end-1] && name[end-1] <= '9' {
		end--
		count += unit * int(name[end]-'0')
		unit *= 10
	}
	stem, digits := name[:end], name[end:]
	padded := len(digits) > 1 && digits[0] == '0' // t01 must not be taken for t1
	if digits == "" || padded || count > t.expected {
		return nil
	}
	for i := range t.series {
		if t.series[i].stem == stem {
			return &t.series[i].numbers[count]
		}
	}
	if !create || len(t.series) == maxSeries {
		return nil
	}
	numbers := make([]int32, t.expected+1)
	t.series = append(t.series, series{stem, numbers})
	return &numbers[count]
}
