// Package sign finds, in one reading of a field, the marks and pairs of marks that many rules look for. A row of a
// table that names one is spared every field without it.
package sign

import "marcls/internal/marc"

// Set is some signs.
type Set uint16

// The signs.
const (
	LooseSpace Set = 1 << iota // two spaces, or one at either end
	TwoPeriods
	LooseComma  // after a space or a comma
	LoosePeriod // after a space
	Dashes
	Bracket
	Markup      // < or &
	OpeningMark // at the start
	LooseAccent // U+0300 to U+033F, at the start or after a space
	Symbol      // a character beyond ASCII that may be no letter
)

// edge stands for the start or the end of a value.
const edge = "\x00"

// pairs has, for each byte, the signs that it may begin in its high half, and those that it may end in its low half.
var pairs = func() (table [256]uint32) {
	const anything = ""
	for sign, bytes := range map[Set][2]string{
		LooseSpace: {" " + edge, " " + edge}, TwoPeriods: {".", "."}, LooseComma: {" ,", ","}, LoosePeriod: {" ", "."}, Dashes: {"-", "-"},
		Bracket: {anything, "()[]"}, Markup: {anything, "<&"}, OpeningMark: {edge, " .,;:/="}, LooseAccent: {" " + edge, "\xcc"},
		Symbol: {anything, "\xc2\xc6\xcb\xe2\xef"},
	} {
		for i := range len(bytes[0]) {
			table[bytes[0][i]] |= uint32(sign) << 16
		}
		for i := range len(bytes[1]) {
			table[bytes[1][i]] |= uint32(sign)
		}
		for b := 0; bytes[0] == anything && b < len(table); b++ {
			table[b] |= uint32(sign) << 16
		}
	}
	return table
}()

// In returns the signs in a field's subfields whose codes are letters.
func In(f *marc.Field) Set {
	var found uint32
	for i := range f.Subs {
		if s := &f.Subs[i]; marc.IsLower(s.Code) {
			value, before := s.Value, pairs[0]
			for ; len(value) >= 4; value = value[4:] {
				a, b, c, d := pairs[value[0]], pairs[value[1]], pairs[value[2]], pairs[value[3]]
				found, before = found|before>>16&a|a>>16&b|b>>16&c|c>>16&d, d
			}
			for j := range len(value) {
				found, before = found|before>>16&pairs[value[j]], pairs[value[j]]
			}
			found |= before >> 16 & pairs[0]
		}
	}
	return Set(found)
}

// Codes is a set of subfield codes. Signs that are no letter or digit may share a place with one.
type Codes uint64

// Code returns the set of one.
func Code(code byte) Codes { return 1 << ((code + code>>6*32) % 64) }

// CodesOf returns the set of some, or with none of all.
func CodesOf(codes string) (set Codes) {
	for i := range len(codes) {
		set |= Code(codes[i])
	}
	if set == 0 {
		return ^set
	}
	return set
}

// Row is a check with what a field must have for it to find anything.
type Row[Pass any] struct {
	Tags     []int
	Codes    Codes
	Signs    Set // with none, any field may
	NotASCII bool
	Check    func(Pass, *marc.Field)
}
