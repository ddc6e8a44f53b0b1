package tools_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"marcls/internal/tools/testkit"
)

// mayImport lists, for each layer, the others that its code may import.
var mayImport = map[string]string{
	"internal/textline":          "",
	"internal/atomicfile":        "",
	"protocol":                   "textline",
	"internal/spec":              "marc",
	"internal/marc":              "spec",
	"internal/wording":           "marc",
	"internal/format":            "marc spec textline",
	"internal/series":            "marc spec wording report",
	"internal/authority":         "marc spec series",
	"internal/authority/loc":     "authority series format marc spec atomicfile",
	"internal/authority/madsrdf": "authority marc",
	"analysis":                   "marc spec series authority format/iso2709",
	"internal/rules":             "analysis wording",
	"internal/rules/policy":      "analysis series format marc spec wording",
	"internal/batch":             "format marc",
	"internal/report":            "analysis rules format marc textline wording",
	"internal/explain":           "analysis rules authority series format marc spec wording",
	"internal/workspace":         "analysis rules batch authority series format marc spec wording atomicfile",
	"server":                     "protocol analysis rules workspace explain report authority series format marc spec textline wording atomicfile",
	"internal/cli":               "server analysis rules workspace explain report batch authority series format marc spec textline wording atomicfile",
}

func under(path, folder string) bool { return strings.HasPrefix(path+"/", folder+"/") }

func TestImportsPointOneWay(t *testing.T) {
	root := filepath.Clean(testkit.Root())
	for _, top := range []string{"analysis", "internal", "protocol", "server"} {
		_ = filepath.WalkDir(filepath.Join(root, top), func(dir string, entry fs.DirEntry, _ error) error {
			name := filepath.ToSlash(dir[len(root)+1:])
			if p, err := build.ImportDir(dir, 0); entry.IsDir() && err == nil && !under(name, "internal/tools") {
				checkImports(t, name, p.Imports)
			}
			return nil
		})
	}
}

func checkImports(t *testing.T, name string, imports []string) {
	layer := ""
	for folder := range mayImport {
		if under(name, folder) && len(folder) > len(layer) {
			layer = folder
		}
	}
	if layer == "" {
		t.Errorf("%s is in no layer", name)
	}
	for _, path := range imports {
		own, isOwn := strings.CutPrefix(path, "marcls/")
		allowed := func(folder string) bool { return under(strings.TrimPrefix(own, "internal/"), folder) }
		speaksLSP := strings.Contains(path, "glsp") || strings.Contains(path, "jsonrpc2")
		if path == "net/http" && layer != "internal/authority/loc" {
			t.Errorf("%s could go online", name)
		}
		if isOwn && !under(own, layer) && !slices.ContainsFunc(strings.Fields(mayImport[layer]), allowed) || speaksLSP && layer != "server" && layer != "protocol" {
			t.Errorf("%s imports %s", name, path)
		}
	}
}
