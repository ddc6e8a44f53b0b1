package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/wording"
)

const baseRecords = 10_000

// sample returns baseRecords records, taken evenly from all the files, as binary MARC and as mnemonic text.
// It leaves out those that are not sound UTF-8, on which marclint stops, and those that XML cannot hold.
func (b *bench) sample() (binary, text []byte) {
	toBinary, toText := must(format.NewConverter("mrc", "utf8")), must(format.NewConverter("mrk", "utf8"))
	toXML := must(format.NewConverter("xml", ""))
	var all [][2][]byte
	for _, path := range b.files {
		eachRecord(path, func(_ *format.Piece, rec *marc.Record) {
			mrc, err := toBinary.Append(nil, rec)
			_, xmlErr := toXML.Append(nil, rec)
			if mrk, textErr := toText.Append(nil, rec); cmp.Or(err, xmlErr, textErr) == nil {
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

// marcls returns a command of the program under test.
func (b *bench) marcls(args ...string) []string { return append([]string{b.binary}, args...) }

// twentyPolicies returns a settings file with the manual's examples, and four more.
func (b *bench) twentyPolicies() string {
	root := strings.TrimSpace(string(output("go", "list", "-m", "-f", "{{.Dir}}")))
	files := append(must(filepath.Glob(filepath.Join(root, "docs/policies/*.toml"))), filepath.Join(root, "internal/tools/bench/policies.toml"))
	return b.write("policies.toml", []byte("policies = ['"+strings.Join(files, "', '")+"']\n"))
}

func speed(b *bench) {
	binary, text := b.sample()
	mrc, mrk := b.repeat("10k.mrc", binary, 1), b.repeat("10k.mrk", text, 1)
	xml, json := b.repeat("10k.xml", output(b.binary, "convert", "--to", "xml", mrc), 1), b.repeat("10k.json", output(b.binary, "convert", "--to", "json", mrc), 1)
	cpu, _ := os.ReadFile("/proc/cpuinfo")
	_, model, _ := strings.Cut(string(cpu), "model name\t: ")
	model, _, _ = strings.Cut(model, "\n")
	fmt.Printf("%s, %d cores, %s. 10,000 records are %s as .mrc, %s as .mrk, %s as MARCXML and %s as JSON.\n\n",
		model, runtime.NumCPU(), runtime.Version(), sizeOf(mrc), sizeOf(mrk), sizeOf(xml), sizeOf(json))

	checking, policies := b.marcls("check", mrc), b.marcls("check", "--config", b.twentyPolicies(), mrc)
	table("10,000 records", "Time", "Beside", "Its time", "Ratio")
	for _, pair := range []struct {
		name, other     string
		command, beside []string
	}{
		{"`check` .mrc", "yaz printing it", checking, []string{"yaz-marcdump", mrc}},
		{"`check` .mrc, with one rule", "the same", b.marcls("check", "--select", "missing-leader", mrc), []string{"yaz-marcdump", mrc}},
		{"`check` MARCXML", "yaz reading it", b.marcls("check", xml), []string{"yaz-marcdump", "-i", "marcxml", xml}},
		{"`convert` .mrc to MARCXML", "yaz doing so", b.marcls("convert", "--to", "xml", mrc), []string{"yaz-marcdump", "-o", "marcxml", mrc}},
		{"`convert` MARCXML to .mrc", "yaz doing so", b.marcls("convert", "--to", "mrc", xml), []string{"yaz-marcdump", "-i", "marcxml", "-o", "marc", xml}},
		{"`check` .mrk", "`check` .mrc", b.marcls("check", mrk), checking},
		{"`check` JSON", "the same", b.marcls("check", json), checking},
		{"`fix` .mrc", "the same", b.marcls("fix", mrc), checking},
		{"`check` with 20 policies, broken " + breaches(policies) + " times", "the same", policies, checking},
	} {
		times := inTurns(15, pair.command, pair.beside)
		row(pair.name, seconds(times[0]), pair.other, seconds(times[1]), multiple(times[0], times[1]))
	}
	times := inTurns(3, []string{"marclint", "--quiet", mrc}, []string{"marcvalidate", mrc}, checking)
	for i, peer := range []string{"`marclint`", "`marcvalidate`"} {
		row(peer, seconds(times[i]), "the same", seconds(times[2]), multiple(times[i], times[2]))
	}
	fmt.Println()
	table("`check` .mrc", "Time", "Peak memory")
	for _, copies := range []int{10, 100} {
		u := measure(3, b.binary, "check", b.repeat("large.mrc", binary, copies))
		row(wording.Count(copies*baseRecords, "record"), seconds(u.time), megabytes(u.memory))
	}
}

func sizeOf(path string) string { return megabytes(must(os.Stat(path)).Size()) }

// breaches counts what the policies in a command of check find.
func breaches(command []string) string {
	lines := bytes.Count(output(command[0], append(command[1:], "--select", "policy", "--format", "json")...), []byte("\n"))
	return wording.Number(lines)
}
