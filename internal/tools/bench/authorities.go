package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"marcls/internal/authority"
	"marcls/internal/format"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/wording"
)

const generatedAuthorities = 5_000_000

// authorities builds the index of five million generated records, and checks real records against it.
func authorities(b *bench) {
	binary, _ := b.sample()
	books := b.repeat("10k.mrc", binary, 1)
	path, last := b.writeAuthorities(books)
	one := b.write("one.mrk", []byte(`=700  1\$a`+last+"\n"))
	args := []string{"fix", "--unsafe", "--authorities", path, one}
	building := measure(1, b.binary, args...)
	if !bytes.Contains(output(b.binary, args...), []byte("$d1931-")) {
		check(errors.New("the last authority record was not used"))
	}
	indexes := must(filepath.Glob(filepath.Join(b.dir, "cache", "*", "*.db")))
	times := inTurns(15, b.marcls("check", "--authorities", path, books), b.marcls("check", books))
	table("With "+wording.Number(generatedAuthorities)+" authority records ("+sizeOf(path)+")", "Measured")
	row("building the index", seconds(building.time)+", in "+megabytes(building.memory)+" of memory")
	row("the index on disk", sizeOf(indexes[0]))
	row("a later run on one field", seconds(measure(9, b.binary, args...).time))
	row("`check` on 10,000 records", seconds(times[0])+": "+multiple(times[0], times[1])+" as long as without")
}

// writeAuthorities makes persons and, one in ten, series. Among them it establishes the headings of some books, so that
// look-ups find records: one heading in twenty as a variant. It returns a variant of the last person.
func (b *bench) writeAuthorities(books string) (path, last string) {
	path = filepath.Join(b.dir, "authorities.mrc")
	file := must(os.Create(path))
	out, converter, random := bufio.NewWriter(file), must(format.NewConverter("mrc", "")), rand.New(rand.NewPCG(1, 2))
	word := func() string { return inventedWord(random) }
	known := headingsIn(books)
	var rec marc.Record
	for i := range generatedAuthorities {
		var fields string
		series := "n"
		switch every := generatedAuthorities / (len(known) + 1); {
		case i%every == 0 && i/every < len(known):
			fields = known[i/every]
		case i%10 == 0:
			title := word() + " " + word() + " papers"
			series, fields = "a", fmt.Sprintf("=130  \\0$a%s (Leeds, England)\n=430  \\0$a%s Institute %[1]s\n=642  \\\\$ano. 1$5DPCC$5DLC\n=645  \\\\$at$5DPCC$5DLC\n", title, word())
		default:
			surname, forename := word(), word()
			last = surname + ", " + forename + " " + word()
			fields = fmt.Sprintf("=100  1\\$a%s, %s,$d1931-\n=400  1\\$a%s\n=400  1\\$a%[1]s, %.1[2]s.\n", surname, forename, last)
		}
		new(notation.Text).Parse(fmt.Sprintf(`=LDR  00000nz  a2200000n  4500
=001  %d
=005  20260101120000.0
=008  260101n|\aza%snaabn\\\\\\\\\\|a\aaa\\\\\c
=010  \\$an 99%08[1]d
=040  \\$aDLC$beng$erda$cDLC
%[3]s=670  \\$a%s of %s, 2020:$btitle page (%s)
`, i, series, fields, word(), word(), word()), &rec)
		must(out.Write(must(converter.Append(nil, &rec))))
	}
	check(cmp.Or(out.Flush(), file.Close()))
	return path, last
}

// headingsIn returns the distinct headings of a file, each as the fields of an authority record.
func headingsIn(path string) (all []string) {
	seen := map[string]bool{}
	eachRecord(path, func(_ *format.Piece, rec *marc.Record) {
		for i := range rec.Fields {
			f := rec.Fields[i]
			h := authority.HeadingOf(&f)
			if authority.AccessOf(rec, &f) == nil || f.Num/100 == 8 || len(h.Subs) == 0 {
				continue
			}
			if f.Subs = h.Subs; h.Kind >= authority.Topic {
				f.Subs = h.Subs[:1]
			}
			if key := authority.Key(f.Subs); !seen[key] {
				f.SetTag(h.Kind.Tag(1))
				text := strings.TrimRight(string(notation.AppendMnemonic(nil, []marc.Field{f}, marc.UTF8, "\n")), "\n")
				if seen[key] = true; len(all)%20 == 0 {
					text += " (Authorized)\n=4" + text[2:]
				}
				all = append(all, text+"\n")
			}
		}
	})
	return all
}
