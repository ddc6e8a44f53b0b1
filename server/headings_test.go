package server_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"marcls/internal/tools/lspclient"
	"marcls/internal/tools/testkit"
)

func TestAHeadingHasHoverDefinitionAndCompletion(t *testing.T) {
	e := start(t, object{"authorities": testkit.Authorities()}, nil)
	defer e.close()
	e.open("=600  10$aMarlé, Ann,$d1931-2019$xTravel.\n=650  \\0$aPond\n=700  0\\$aMarlé, Ab\n")
	var hover struct{ Contents struct{ Value string } }
	e.call("textDocument/hover", lspclient.At(e.uri, e.after("$aMar")), &hover)
	for _, want := range []string{"`n 2099000001`", "Used for: `Marlé, Ann, 1931-`;", "See also: `Dale, Ann`", "`The still water, 1970: title page (Ann *Marlé*)`"} {
		if !strings.Contains(hover.Contents.Value, want) {
			t.Errorf("no %q in %s", want, hover.Contents.Value)
		}
	}
	var places []struct {
		URI   string
		Range lspclient.Range
	}
	if e.call("textDocument/definition", lspclient.At(e.uri, e.after("$aMar")), &places); len(places) != 1 || !strings.HasSuffix(places[0].URI, "authorities.mrk") || places[0].Range.Start.Line != 3 {
		t.Errorf("%+v", places)
	}
	for _, typed := range []string{"$aMarlé, Ab", "$aPond"} {
		var list struct {
			Items []struct {
				TextEdit            textEdit
				AdditionalTextEdits []textEdit
			}
		}
		if e.call("textDocument/completion", lspclient.At(e.uri, e.after(typed)), &list); len(list.Items) != 1 {
			t.Fatalf("%s: %+v", typed, list)
		}
		e.apply(append(list.Items[0].AdditionalTextEdits, list.Items[0].TextEdit))
	}
	if !strings.HasSuffix(e.text, "=650  \\0$aLake boats\n=700  1\\$aMarlé, Abel,$d1950-\n") {
		t.Error(e.text)
	}
}

// choosing makes an editor take the first match that holds some text, after doing something.
func (e *editor) choosing(text string, first func()) {
	answer := e.Answer
	e.Answer = func(m lspclient.Message) any {
		var params struct{ Actions []struct{ Title string } }
		if _ = json.Unmarshal(m.Params, &params); m.Method != "window/showMessageRequest" {
			return answer(m)
		}
		first()
		for _, a := range params.Actions {
			if strings.Contains(a.Title, text) {
				return object{"title": a.Title}
			}
		}
		return nil
	}
}

func TestLookUp(t *testing.T) {
	for _, c := range []struct{ text, choice, status, want string }{
		{"=490  0\\$aNotes on lakes ;$v7\n", "Lake notes", "written", "=490  1\\$aNotes on lakes ;$v7\n=830  \\0$aLake notes (Leeds, England) ;$vno. 7.\n"},
		{"=830  \\0$aLake notes ;$v7.$0(DLC)n 2099000777\n", "Lake notes", "written", "=830  \\0$aLake notes (Leeds, England) ;$vno. 7.$0http://id.loc.gov/authorities/names/n2099000008\n"},
		{"700 0# $a Marlé, $e editor.\n", "Abel", "written", "700 1# $a Marlé, Abel, $d 1950- $e editor.\n"},
		{"=650  \\0$aPond boats$zWales.\n", "Lake boats", "written", "=650  \\0$aLake boats$zWales.\n"},
		{"=650  \\0$aLake boats.\n", "Lake boats", "unchanged", ""},
		{"=650  \\0$aMere craft.\n", "deleted", "refused", ""},
		{"=650  \\0$aLake boats.\n", "none of them", "cancelled", ""},
		{"=650  \\0$aNothing.\n", "", "not-found", ""},
		{"=500  \\\\$aLake boats.\n", "", "refused", ""},
	} {
		service := testkit.NewStandIn(t)
		e := opened(t, c.text)
		if e.diagnostics(); len(e.actions(position{})) == 0 && c.text[1] != '5' || len(service.Requests()) > 0 {
			t.Fatal("it was not offered, or went online unasked")
		}
		e.choosing(c.choice, func() {})
		var result struct{ Status string }
		if e.command("marcls.lookUp", object{"line": 0}, &result); result.Status != c.status || e.text != c.want && c.want != "" || e.text != c.text && c.want == "" {
			t.Errorf("%s: %s, and\n%s", c.text, result.Status, e.text)
		}
	}
}

func TestAFetchedRecordCountsAtOnce(t *testing.T) {
	testkit.NewStandIn(t)
	e := opened(t, "=650  \\0$aPond boats.\n=650  \\0$aBoats$xLakes.\n")
	e.choosing("Lake boats", func() { e.apply([]textEdit{{lspclient.Range{Start: e.after("$a"), End: e.after("$a")}, "Old "}}) })
	var result struct{ Status string }
	if e.command("marcls.lookUp", object{"line": 0}, &result); result.Status != "refused" || strings.Contains(e.text, "Lake boats") {
		t.Errorf("a field that was edited meanwhile was overwritten: %s", e.text)
	}
	e.await("heading-variant", true)
}

func TestALookUpDelaysNothingAndCanBeCancelled(t *testing.T) {
	service, asked := testkit.NewStandIn(t), make(chan bool)
	service.Instead(func(_ http.ResponseWriter, r *http.Request) { close(asked); <-r.Context().Done() })
	e := opened(t, "=650  \\0$aLakes.\n")
	id := e.Send("workspace/executeCommand", object{"command": "marcls.lookUp", "arguments": []any{object{"uri": e.uri, "line": 0}}})
	<-asked
	e.apply([]textEdit{{NewText: "=440  \\0$aLake notes\n"}})
	e.await("obsolete-440", true)
	e.Notify("$/cancelRequest", object{"id": id})
	var result struct{ Status string }
	if _, err := e.Result(id, &result); err == nil && result.Status != "cancelled" {
		t.Error(result.Status)
	}
}
