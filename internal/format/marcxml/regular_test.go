package marcxml_test

import (
	"testing"

	"marcls/internal/format/marcxml"
	"marcls/internal/tools/testkit"
)

const sound = `<m:record xmlns:m="x" type='Bibliographic'><m:leader>00000nam a2200000 a 4500</m:leader><m:controlfield tag="001">a&amp;b&#xE9;&#36;</m:controlfield>` + "\r\n" +
	`<m:datafield ind2="0" tag="245" ind1='1'> <m:subfield code="a">Café > "x"</m:subfield><m:subfield code='$'></m:subfield></m:datafield><m:datafield tag="CAT"></m:datafield></m:record>`

func TestTheQuickReadingIsTheGeneralOne(t *testing.T) {
	testkit.EachMutation(sound, `<>&;"'/\\ ={}[],:#a0`+"\r\x00\xff", func(source string) { testkit.SameReading(t, source, marcxml.XML{}.Parse, marcxml.ParseAny) })
}

func FuzzTheQuickReading(f *testing.F) {
	f.Add(sound)
	f.Fuzz(func(t *testing.T, source string) {
		testkit.SameReading(t, source, marcxml.XML{}.Parse, marcxml.ParseAny)
	})
}
