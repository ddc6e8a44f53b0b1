package protocol

import (
	"errors"
	"unsafe"

	jsonv2 "github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// longString is the length from which a string is worth decodeLong.
const longString = 64 << 10

// decodeLong decodes a document's text into memory of the right size, once. The usual way makes three copies of it.
func decodeLong(decoder *jsontext.Decoder, into *string) error {
	if decoder.PeekKind() != '"' {
		return errors.ErrUnsupported
	}
	quoted, err := decoder.ReadValue()
	if err != nil {
		return err
	}
	text, _ := jsontext.AppendUnquote(make([]byte, 0, len(quoted)), quoted) // what is not Unicode becomes U+FFFD
	*into = unsafe.String(unsafe.SliceData(text), len(text))
	return nil
}

// decode is lenient about text: half a surrogate pair becomes U+FFFD, which has the same length in UTF-16.
func decode(data []byte, into any) error {
	options := []jsonv2.Options{jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)}
	if len(data) >= longString {
		options = append(options, jsonv2.WithUnmarshalers(jsonv2.UnmarshalFromFunc(decodeLong)))
	}
	return jsonv2.Unmarshal(data, into, options...)
}
