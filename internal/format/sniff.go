// Package format recognises a file of MARC records by its content, reads it piece
// by piece without losing a byte, and writes records in any format.
package format

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"marcls/internal/iso2709"
)

// Format is a family of notations.
type Format int

// The formats. Text is both mnemonic and OCLC-style text.
const (
	Text Format = iota
	ISO2709
	XML
	JSON
)

func (f Format) String() string {
	return [...]string{"text", "binary MARC", "MARCXML", "MARC-in-JSON"}[f]
}

const bom = "\ufeff"

// Sniff recognises a format from the start of a file, in UTF-8.
func Sniff(head string) Format {
	text := strings.TrimLeft(strings.TrimPrefix(head, bom), " \t\r\n")
	hasMnemonic := strings.HasPrefix(text, "=") || strings.Contains(text, "\n=LDR  ")
	switch {
	case iso2709.IsStart(head) || iso2709.IsStart(text):
		return ISO2709
	case hasMnemonic || text == "":
		return Text
	case strings.Contains(text, "\x1e\x1d"):
		return ISO2709 // its first record is damaged
	case text[0] == '<':
		return XML
	case text[0] == '{' || text[0] == '[':
		if rest := strings.TrimLeft(text[1:], " \t\r\n"); rest == "" || strings.IndexByte(`{["]}`, rest[0]) >= 0 {
			return JSON
		}
	}
	return Text
}

// refuse names the kinds of file that people hand over by mistake.
func refuse(head string) error {
	switch {
	case strings.HasPrefix(head, "PK\x03\x04"):
		return errors.New("this is a zip archive or an Office document; unpack it, or save the records as plain text")
	case strings.HasPrefix(head, `{\rtf`):
		return errors.New("this is a Rich Text document; save it as plain text")
	case strings.HasPrefix(head, "\xff\xfe\x00\x00") || strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return errors.New("this file is in UTF-32; save it as UTF-8")
	}
	return nil
}

var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']*)`)
})

// declaresLegacy reports whether XML says that it is in a Western single-byte encoding.
func declaresLegacy(head string) (bool, error) {
	m := declaration().FindStringSubmatch(strings.TrimPrefix(head[:min(len(head), 256)], bom))
	if m == nil {
		return false, nil
	}
	switch strings.ToLower(strings.ReplaceAll(m[1], "-", "")) {
	case "utf8", "utf16", "utf16le", "utf16be":
		return false, nil
	case "iso88591", "latin1", "windows1252", "cp1252", "usascii", "ascii":
		return !strings.HasPrefix(head, bom), nil
	}
	return false, fmt.Errorf("the XML is in %s; marcls reads UTF-8, UTF-16, ISO-8859-1 and Windows-1252", m[1])
}
