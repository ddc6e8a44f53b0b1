package workspace

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"marcls/internal/authority"
	"marcls/internal/authority/madsrdf"
	"marcls/internal/authority/store"
	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/format/charset"
	"marcls/internal/marc"
)

// authorityLoad is one loading of authority files.
type authorityLoad struct {
	ctx      context.Context
	encoding *charset.Encoding
	progress func(share float64) // of building an index
	warn     func(string)
	// patient means that a look-up which meets damage waits for a new index.
	patient bool
}

// load indexes the authority records in files and folders. The large files have one index and the small
// ones another, so that a week's changes beside LC's whole file do not cost a new index of that.
func (l authorityLoad) load(paths []string) (*authority.Index, error) {
	var groups [2][]*batch.Input
	var order []string
	for _, path := range paths {
		inputs, _, err := batch.ExpandWith(path, isBulkFile)
		if err != nil {
			return nil, err
		}
		for _, in := range inputs {
			if in.Options.Encoding = l.encoding; in.Path != "" {
				in.Path, _ = filepath.Abs(in.Path)
			}
			group := map[bool]int{true: 1}[in.Size < largeFile]
			groups[group], order = append(groups[group], in), append(order, in.Path)
		}
	}
	var parts []*authority.Part
	passedOver := 0
	for _, inputs := range groups {
		if len(inputs) > 0 {
			part, err := l.part(inputs)
			if err != nil {
				return nil, err
			}
			parts, passedOver = append(parts, part), passedOver+part.PassedOver
		}
	}
	index := authority.Join(order, parts...)
	if passedOver > 0 {
		l.warn(fmt.Sprintf("%s: authority records that are damaged, or whose encoding is not certain, were passed over (%d); marcls check names them", strings.Join(paths, ", "), passedOver))
	} else if index.IsEmpty() {
		l.warn(strings.Join(paths, ", ") + ": there are no authority records here")
	}
	return index, nil
}

// largeFile is the size from which a file is taken to change seldom.
const largeFile = 16 << 20

// part keeps in memory what is as quick to read again as to find on disk, and what comes through a pipe.
func (l authorityLoad) part(inputs []*batch.Input) (*authority.Part, error) {
	size, piped := int64(0), false
	for _, in := range inputs {
		if size, piped = size+in.Size, piped || in.Path == ""; strings.HasSuffix(in.Path, ".gz") {
			size += 4 * in.Size
		}
	}
	if size >= quickLoad && !piped {
		part, err := l.onDisk(inputs)
		if _, isOwn := asCacheError(err); !isOwn || l.ctx.Err() != nil {
			return part, err
		} else if size > mostInMemory {
			return nil, fmt.Errorf("%w; make room, or set MARCLS_CACHE to another folder", err)
		}
		l.warn(fmt.Sprintf("%v; the records are read into memory instead. Set MARCLS_CACHE to a folder that you may write in.", err))
	}
	table, err := l.build(store.InMemory(), inputs)
	if err != nil {
		return nil, err
	}
	return authority.NewPart(table)
}

// mostInMemory is the size of files whose index still fits in the memory of a small computer.
const mostInMemory = 1 << 30

// readingShare is the part of a build that goes to reading. The rest is sorting.
const readingShare = 0.8

func (l authorityLoad) build(table *store.Builder, inputs []*batch.Input) (*store.Table, error) {
	defer table.Discard()
	b := authority.NewBuilder(table)
	var read, size int64
	for _, in := range inputs {
		size += in.Size
	}
	for _, in := range inputs {
		in.OnRead = func(n int) {
			read += int64(n)
			l.progress(readingShare * min(1, float64(read)/float64(max(size, 1))))
		}
		if err := l.add(b, in); err != nil {
			if _, isOwn := asCacheError(err); isOwn {
				return nil, err
			}
			return nil, batch.Named(in.Name, err)
		}
	}
	finished, err := b.Finish(l.ctx, func(share float64) { l.progress(readingShare + share*(1-readingShare)) })
	return finished, inCache(err)
}

func (l authorityLoad) add(b *authority.Builder, in *batch.Input) error {
	if isBulkFile(in) {
		return readBulk(in, func(content io.Reader) error {
			return madsrdf.Read(content, func(rec *marc.Record, number int) error {
				if item, ok := authority.Read(rec, number, 0); ok {
					return cmp.Or(l.ctx.Err(), inCache(b.Add(in.Path, item)))
				}
				return l.ctx.Err()
			})
		})
	}
	type result struct {
		items      []authority.Item
		passedOver int
	}
	return in.Read(false, func(r *format.Reader) error {
		isPlain := r.Format == format.Text && !r.Envelope.Gzip && in.Path != ""
		return batch.Run(l.ctx, r, func() func([]format.Piece) result {
			rec := new(marc.Record)
			return func(pieces []format.Piece) (res result) {
				for i := range pieces {
					if p := &pieces[i]; !p.Parse(rec) {
						continue
					} else if rec.HasFault(marc.Damaged, marc.GuessedEncoding) {
						res.passedOver++
					} else if item, ok := authority.Read(rec, p.Number, map[bool]int{true: p.Line}[isPlain]); ok {
						res.items = append(res.items, item)
					}
				}
				return res
			}
		}, func(res result) error {
			b.PassOver(res.passedOver)
			for _, item := range res.items {
				if err := b.Add(in.Path, item); err != nil {
					return inCache(err)
				}
			}
			return nil
		})
	})
}

// readBulk calls use with the content of a file, as UTF-8.
func readBulk(in *batch.Input, use func(io.Reader) error) error {
	file, err := os.Open(in.Path)
	if err != nil {
		return err
	}
	defer file.Close()
	content, err := format.Content(in.Counted(bufio.NewReaderSize(file, 64<<10)))
	if err != nil {
		return err
	}
	return use(content)
}

func isBulkFile(in *batch.Input) (is bool) {
	_ = readBulk(&batch.Input{Path: in.Path}, func(content io.Reader) error {
		head, _ := io.ReadAll(io.LimitReader(content, 1024))
		is = madsrdf.Recognises(head)
		return nil
	})
	return is
}
