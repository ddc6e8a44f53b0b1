package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marcls/internal/spec/article"
	"marcls/internal/wording"
)

func inventedWord(random *rand.Rand) string {
	letters := make([]byte, 4+random.IntN(6))
	for i := range letters {
		letters[i] = []string{"bcdfghklmnprstvw", "aeiouaeiouaeioyu"}[i%2][random.IntN(16)]
	}
	return article.Capitalize(string(letters))
}

// wordFor returns the same long word for the same number.
func wordFor(n int) string {
	random := rand.New(rand.NewPCG(uint64(n), 5))
	return inventedWord(random) + strings.ToLower(inventedWord(random))
}

func book(number int, fields string) string {
	return fmt.Sprintf("=LDR  00000nam a2200000 i 4500\n=001  %d\n=008  260101s2026%s\n=245  00$aBook %[1]d.\n%[3]s\n",
		number, strings.ReplaceAll("    enk           000 0 eng d", " ", `\`), fields)
}

func statement(title string, number int) string {
	return fmt.Sprintf("=490  1\\$a%s ;$vno. %d\n", title, number)
}

func entry(title string, number int) string {
	return fmt.Sprintf("=830  \\0$a%s ;$vno. %d.\n", title, number)
}

// traced returns a statement with its entry, which is left out if the number is a multiple of every.
func traced(title string, number, every int) string {
	if number%every == 0 {
		return statement(title, number)
	}
	return statement(title, number) + entry(title, number)
}

// repeated joins what a function gives for the numbers from 1 to n.
func repeated(n int, text func(i int) string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(text(i + 1))
	}
	return all.String()
}

func (b *bench) books(n int, fields func(i int) string) string {
	return b.write(fmt.Sprint(n, ".mrk"), []byte(repeated(n, func(i int) string { return book(i, fields(i)) })))
}

// crowded returns a function that writes one record with many fields.
func (b *bench) crowded(field func(i int) string) func(n int) []string {
	return func(n int) []string {
		lines := slices.Collect(strings.Lines(repeated(n, field)))
		slices.SortStableFunc(lines, func(x, y string) int { return strings.Compare(x[:4], y[:4]) })
		return []string{b.write(fmt.Sprint(n, ".mrk"), []byte(book(1, strings.Join(lines, ""))))}
	}
}

func (b *bench) folder(n int) string {
	name := fmt.Sprint("folder", n)
	check(os.Mkdir(filepath.Join(b.dir, name), 0o700))
	for i := range n {
		b.write(filepath.Join(name, fmt.Sprint(i, ".mrk")), []byte(book(i, traced(wordFor(i%500)+" papers", i, 5))))
	}
	return filepath.Join(b.dir, name)
}

func collectedWorks(i int) string {
	if i%10 == 0 {
		return statement("Collected works", 1)
	}
	return statement("Collected works", 1) + "=800  1\\$a" + wordFor(i) + ", Jo.$tWorks ;$vno. 1.\n"
}

// growth measures the shapes of data that make a careless program slow or large.
func growth(b *bench) {
	table("Ten times the input", "From", "`check`", "`fix --unsafe --diff`")
	for _, shape := range []struct {
		name  string
		size  int
		write func(n int) []string
	}{
		{`records, each in the "Collected works" of another author`, 4000, func(n int) []string { return []string{b.books(n, collectedWorks)} }},
		{"490s in one record, with no 8XX", 1000, b.crowded(func(i int) string { return statement(wordFor(i)+" papers", i) })},
		{"830s in one record, with no 490", 1000, b.crowded(func(i int) string { return entry(wordFor(i)+" papers", i) })},
		{"440s in one record", 1000, b.crowded(func(i int) string { return fmt.Sprintf("=440  \\0$a%s papers ;$vno. %d\n", wordFor(i), i) })},
		{"pairs of 490 and 830 in one record, of one series", 500, b.crowded(func(i int) string { return statement("Pond papers", i) + entry("Pond papers", i) })},
		{"files in a folder that is also `--learn-from`", 500, func(n int) []string { path := b.folder(n); return []string{"--learn-from", path, path} }},
	} {
		small, large := shape.write(shape.size), shape.write(10*shape.size)
		cells := []string{shape.name, wording.Number(shape.size)}
		for _, command := range [][]string{b.marcls("check"), b.marcls("fix", "--unsafe", "--diff")} {
			times := inTurns(5, slices.Concat(command, small), slices.Concat(command, large))
			cells = append(cells, seconds(times[1])+": "+multiple(times[1], times[0]))
		}
		row(cells...)
	}

	binary, _ := b.sample()
	random := rand.New(rand.NewPCG(6, 7))
	similar := b.books(4*baseRecords, func(i int) string {
		return traced(fmt.Sprint("Studies in ", wordFor(random.IntN(400)), " ", wordFor(random.IntN(400)), " ", wordFor(random.IntN(400))), i, 2)
	})
	times := inTurns(5, b.marcls("check", similar), b.marcls("check", b.repeat("40k.mrc", binary, 4)))
	fmt.Println()
	table("Many series", "Measured")
	row("`check`, 40,000 records with titles alike, half without an 8XX", seconds(times[0])+": "+multiple(times[0], times[1])+" as long as real ones")
	distinct := b.books(20*baseRecords, func(i int) string { return statement(wordFor(i)+" papers", 1) + entry(wordFor(i)+" papers", 1) })
	for _, command := range []string{"check", "fix --unsafe"} {
		u := measure(3, b.binary, append(strings.Fields(command), distinct)...)
		row("`"+command+"`, 200,000 records, each in its own series", seconds(u.time)+", in "+megabytes(u.memory))
	}
}
