package store

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const records = 3000

func keysOf(record int) []Entry {
	return []Entry{{fmt.Sprint("a", record*7919%1000), fmt.Sprint(record)}, {fmt.Sprint("b", strings.Repeat("x", record%40), record), ""}}
}

func fill(t *testing.T, b *Builder) *Table {
	for i := range records {
		if err := b.Add(fmt.Append(nil, "record ", i), keysOf(i)); err != nil {
			t.Fatal(err)
		}
	}
	table, err := b.Finish(t.Context(), nil, func(repeats *[256]bool) []byte { return fmt.Append(nil, repeats['a'], repeats['b']) })
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// verify fails the test at a wrong answer, and counts those that are refused.
func verify(t *testing.T, table *Table) (refused int) {
	t.Helper()
	for i := 0; i < records; i += 7 {
		var want []Hit
		for n := i % 1000; n < records; n += 1000 {
			want = append(want, Hit{uint32(n), fmt.Sprint(n)})
		}
		hits, err := table.Find(keysOf(i)[0].Key, 10)
		none, errNone := table.Find(keysOf(i)[1].Key+"!", 10)
		record, errRecord := table.Record(uint32(i))
		if err != nil || errNone != nil || errRecord != nil {
			refused++
		} else if !slices.Equal(hits, want) || len(none) > 0 || record != fmt.Sprint("record ", i) {
			t.Fatalf("record %d: %v, %v, %q", i, hits, none, record)
		}
	}
	return refused
}

func inFile(t *testing.T) (*Table, string) {
	path := filepath.Join(t.TempDir(), "table")
	b, err := InFile(path)
	if err != nil {
		t.Fatal(err)
	}
	b.keys.runSize = 10_000
	table := fill(t, b)
	t.Cleanup(func() { closeNow(table) })
	return table, path
}

// closeNow waits for the file to be free, as it must come to be.
func closeNow(table *Table) {
	table.Close()
	_ = table.blocks.(*file).db.Close()
}

func TestATableGivesWhatItWasGiven(t *testing.T) {
	onDisk, path := inFile(t)
	for _, table := range []*Table{onDisk, fill(t, InMemory())} {
		summary, _ := table.Summary()
		if all, _ := table.Scan("b", 2*records); verify(t, table) > 0 || len(all) != records || summary != "true false" {
			t.Errorf("%d keys, and the summary %q", len(all), summary)
		}
	}
	if left, _ := filepath.Glob(path + "*"); len(left) != 1 {
		t.Errorf("the build left %v", left)
	}
}

func TestDamageGivesNoWrongAnswer(t *testing.T) {
	_, path := inFile(t)
	sound, _ := os.ReadFile(path)
	random, page, noticed := rand.New(rand.NewPCG(1, 2)), os.Getpagesize(), 0
	for round := range 120 {
		data := slices.Clone(sound)
		switch at := random.IntN(len(data)/page) * page; round % 4 {
		case 0:
			data = data[:at]
		case 1:
			clear(data[at : at+page])
		case 2:
			data[at+random.IntN(100)] ^= 1 << random.IntN(8)
		case 3:
			for range 50 {
				data[random.IntN(len(data))] ^= 0xff
			}
		}
		copied := fmt.Sprint(path, round)
		_ = os.WriteFile(copied, data, 0o600)
		table, err := Open(copied)
		if err != nil || verify(t, table) > 0 {
			noticed++
		}
		if err == nil {
			closeNow(table)
		}
	}
	if noticed < 30 {
		t.Errorf("the damage reached the table only %d times", noticed)
	}
}
