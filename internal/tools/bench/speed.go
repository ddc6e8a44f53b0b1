package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"marcls/internal/format"
	"marcls/internal/marc"
)

const baseRecords = 10_000

// sample returns baseRecords records, taken evenly from all the files, as binary MARC and as mnemonic text.
// It leaves out those that are not sound UTF-8, on which marclint stops.
func (b *bench) sample() (binary, text []byte) {
	toBinary, toText := must(format.NewConverter("mrc", "utf8")), must(format.NewConverter("mrk", "utf8"))
	var all [][2][]byte
	for _, path := range b.files {
		eachRecord(path, func(_ *format.Piece, rec *marc.Record) {
			mrc, err := toBinary.Append(nil, rec)
			if mrk, textErr := toText.Append(nil, rec); err == nil && textErr == nil {
				all = append(all, [2][]byte{mrc, mrk})
			}
		})
	}
	if len(all) == 0 {
		check(errors.New("the corpus has no records"))
	}
	for i := range baseRecords {
		record := all[i*len(all)/baseRecords]
		binary, text = append(binary, record[0]...), append(text, record[1]...)
	}
	return binary, text
}

func (b *bench) repeat(name string, data []byte, times int) string {
	path := filepath.Join(b.dir, name)
	file := must(os.Create(path))
	for range times {
		must(file.Write(data))
	}
	check(cmp.Or(file.Sync(), file.Close()))
	return path
}

func speed(b *bench) {
	binary, text := b.sample()
	mrc, mrk := b.repeat("10k.mrc", binary, 1), b.repeat("10k.mrk", text, 1)
	cpu, _ := os.ReadFile("/proc/cpuinfo")
	_, model, _ := strings.Cut(string(cpu), "model name\t: ")
	model, _, _ = strings.Cut(model, "\n")
	fmt.Printf("%s, %d cores, %s. 10,000 records are %s as .mrc and %s as .mrk.\n\n", model, runtime.NumCPU(), runtime.Version(), megabytes(int64(len(binary))), megabytes(int64(len(text))))

	// The machine's speed drifts, so the programs take turns, and each figure is a median.
	commands := [][]string{{"yaz-marcdump", mrc}, {b.binary, "check", mrc}, {b.binary, "fix", mrc}, {b.binary, "check", mrk}, {b.binary, "fix", mrk}}
	times := make([][]time.Duration, len(commands)+2)
	for round := range 25 {
		turn := commands
		if round%10 == 2 {
			turn = append(turn, []string{"marclint", "--quiet", mrc}, []string{"marcvalidate", mrc})
		}
		for i, command := range turn {
			times[i] = append(times[i], measure(1, command[0], command[1:]...).time)
		}
	}
	median := func(i int) time.Duration { return percentile(times[i], 50) }
	yaz, lint, validate := median(0), median(len(commands)), median(len(commands)+1)
	table("Peer, on the .mrc", "Time")
	row("`marclint`", seconds(lint))
	row("`marcvalidate`", seconds(validate))
	row("`yaz-marcdump`, which only prints", seconds(yaz))
	fmt.Println()

	table("What", "Measured", "Target", "Met")
	for i, path := range []string{mrc, mrk} {
		kind := filepath.Ext(path)
		checking, fixing := median(1+2*i), median(2+2*i)
		verdict("`check`, "+kind, "at least 60 times marclint's speed", lint >= 60*checking, "%s: %.0f times", seconds(checking), ratio(lint, checking))
		verdict("`check`, "+kind+", against yaz", "aim: no slower", checking <= yaz, "%.2f times its time", ratio(checking, yaz))
		verdict("`fix`, "+kind, "at most 1.5 times `check`", ratio(fixing, checking) <= 1.5, "%s: %.2f times", seconds(fixing), ratio(fixing, checking))
	}
	large := measure(5, b.binary, "check", b.repeat("large.mrc", binary, 10))
	huge := measure(3, b.binary, "check", b.repeat("large.mrc", binary, 100))
	check(os.Remove(filepath.Join(b.dir, "large.mrc")))
	verdict("`check`, 1,000,000 records against 100,000", "at most 11 times", huge.time <= 11*large.time, "%s and %s: %.1f times", seconds(huge.time), seconds(large.time), ratio(huge.time, large.time))
	verdict("their peak memory", "under 150 MB", max(huge.memory, large.memory) < 150e6, "%s and %s", megabytes(huge.memory), megabytes(large.memory))
	serverSpeed(b, string(text), yaz)
}
