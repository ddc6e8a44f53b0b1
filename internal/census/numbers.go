package census

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"marcls/internal/marc"
)

// Duplicate is a number that several records have.
type Duplicate struct {
	Number  string   `json:"number"`
	Records []string `json:"records"`
}

// volume is a numbering whose last number counts on within what comes before it: "118-" and 247.
type volume struct {
	run    string
	number int
}

func readVolume(text string) (volume, bool) {
	run := strings.TrimRight(text, "0123456789")
	n, err := strconv.Atoi(text[len(run):])
	return volume{run, n}, err == nil && n < 1e9
}

// gaps finds the numbers that stand twice, and those that are missing between the lowest and the highest of each run.
func gaps(numbers map[string][]string) (duplicated []Duplicate, missing []string) {
	duplicated, missing = []Duplicate{}, []string{}
	plain := 0
	for text := range numbers {
		if marc.AllDigits(text) {
			plain++
		}
	}
	held := map[volume][]string{}
	for _, text := range slices.Sorted(maps.Keys(numbers)) {
		v, ok := readVolume(text)
		first, err := strconv.Atoi(strings.TrimSuffix(v.run, "-"))
		switch {
		case !ok:
			if len(numbers[text]) > 1 {
				duplicated = append(duplicated, Duplicate{text, numbers[text]})
			}
		// Among plain numbers 3-4 is two volumes in one; among others of its kind it is a year or a Congress, and a number.
		case err == nil && 2*plain >= len(numbers) && first < v.number && v.number-first <= 100:
			for n := first; n <= v.number; n++ {
				held[volume{"", n}] = append(held[volume{"", n}], numbers[text]...)
			}
		default:
			held[v] = append(held[v], numbers[text]...)
		}
	}
	var last volume
	for i, v := range slices.SortedFunc(maps.Keys(held), func(a, b volume) int { return cmp.Or(strings.Compare(a.run, b.run), a.number-b.number) }) {
		if len(held[v]) > 1 {
			duplicated = append(duplicated, Duplicate{v.run + strconv.Itoa(v.number), held[v]})
		}
		if gap := v.number - last.number - 1; i > 0 && v.run == last.run && gap == 1 {
			missing = append(missing, v.run+strconv.Itoa(v.number-1))
		} else if i > 0 && v.run == last.run && gap > 1 {
			missing = append(missing, fmt.Sprintf("%s%d to %[1]s%[3]d", v.run, last.number+1, v.number-1))
		}
		last = v
	}
	return duplicated, missing
}
