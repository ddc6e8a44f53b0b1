package marcjson_test

import (
	"testing"

	"marcls/internal/format/marcjson"
	"marcls/internal/tools/testkit"
)

const sound = `{"fields": [{"001":"a\"b\u00e9$"}, {"245":{"subfields":[{"a":"Café"},{"$":""}],"ind1":"1","ind2":" "}}, {"CAT":"x"}], "leader":"00000nam a2200000 a 4500"}`

func TestTheQuickReadingIsTheGeneralOne(t *testing.T) {
	testkit.EachMutation(sound, `<>&;"'/\\ ={}[],:#a0`+"\r\x00\xff", func(source string) { testkit.SameReading(t, source, marcjson.JSON{}.Parse, marcjson.ParseAny) })
}

func FuzzTheQuickReading(f *testing.F) {
	f.Add(sound)
	f.Fuzz(func(t *testing.T, source string) {
		testkit.SameReading(t, source, marcjson.JSON{}.Parse, marcjson.ParseAny)
	})
}
