package server

import (
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/series/precedent"
	"marcls/internal/workspace"
	"marcls/internal/workspace/config"
	"marcls/protocol"
)

// settings is all that a document is checked by. It does not change; a change makes another.
type settings struct {
	config      *config.Config
	checker     *analysis.Checker
	authorities *authority.Index
	precedents  *precedent.Index  // from the learn-from files
	waiting     []*workspace.Load // the loads of those two that have not ended well
}

// editorSpace works out settings, and keeps them until a file that they rest on changes.
type editorSpace struct {
	mu       sync.Mutex
	folders  []string
	editor   map[string]any
	revision int                      // of the editor's settings
	configs  map[string]*loadedConfig // by the files that they are read from
	combined map[combination]*settings
}

type loadedConfig struct {
	stamp   string
	config  *config.Config
	checker *analysis.Checker
}

type combination struct {
	config      *loadedConfig
	authorities *authority.Index
	precedents  *precedent.Index
	waiting     [2]*workspace.Load
}

// setEditorSettings takes the settings of marcls, by themselves or under its name.
func (w *editorSpace) setEditorSettings(value any) {
	table, _ := value.(map[string]any)
	if own, nested := table["marcls"]; nested {
		table, _ = own.(map[string]any)
	} else if !slices.ContainsFunc(slices.Collect(maps.Keys(table)), config.IsSetting) && !isMisspelt(table) {
		return // editors send an empty change to say "look again", and eglot sends the settings of other servers
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.editor, w.revision = table, w.revision+1
}

// isMisspelt tells a mistyped setting, which has a plain value, from another server's section, which is a table.
func isMisspelt(table map[string]any) bool {
	for _, value := range table {
		if _, isSection := value.(map[string]any); !isSection && value != nil {
			return true
		}
	}
	return false
}

// rootOf returns the innermost folder of the workspace that holds a file, or else the first, or "".
func (w *editorSpace) rootOf(path string) (root string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, folder := range w.folders {
		if rel, err := filepath.Rel(folder, path); err == nil && filepath.IsLocal(rel) && len(folder) > len(root) {
			root = folder
		}
	}
	if root == "" && len(w.folders) > 0 {
		return w.folders[0]
	}
	return root
}

func (s *server) didChangeFolders(_ *glsp.Context, params *lsp.DidChangeWorkspaceFoldersParams) error {
	w := &s.workspace
	w.mu.Lock()
	for _, folder := range params.Event.Removed {
		w.folders = slices.DeleteFunc(w.folders, func(path string) bool { return path == protocol.Path(folder.URI) })
	}
	for _, folder := range params.Event.Added {
		if path := protocol.Path(folder.URI); path != "" {
			w.folders = append(w.folders, path)
		}
	}
	w.mu.Unlock()
	s.refreshAll()
	return nil
}

func (s *server) didChangeConfiguration(_ *glsp.Context, params *lsp.DidChangeConfigurationParams) error {
	s.workspace.setEditorSettings(params.Settings)
	s.refreshAll()
	return nil
}

// watch looks for changed files itself, since not every editor can, and none looks above the workspace.
func (s *server) watch() {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			s.refreshAll()
		case <-s.ctx.Done():
			return
		}
	}
}

func (s *server) refreshAll() {
	s.refreshing.Lock()
	defer s.refreshing.Unlock()
	inUse := map[*settings]bool{}
	for _, d := range s.openDocuments() {
		now := s.settingsFor(d.path)
		inUse[now] = true
		d.configure(now)
	}
	s.workspace.mu.Lock()
	defer s.workspace.mu.Unlock()
	maps.DeleteFunc(s.workspace.combined, func(_ combination, v *settings) bool { return !inUse[v] })
}

// placeOf returns where the settings of a file come from. Text that is in no file has those of the workspace, if there is one.
func (s *server) placeOf(path string) workspace.Place {
	root := s.workspace.rootOf(path)
	if path == "" {
		return workspace.Locate(root, root, "")
	}
	return workspace.Locate(filepath.Dir(path), root, "")
}

// settingsFor returns the settings of a file: the editor's, with those of the nearest .marcls.toml over them.
func (s *server) settingsFor(path string) *settings {
	w, place := &s.workspace, s.placeOf(path)
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.configs == nil {
		w.configs, w.combined = map[string]*loadedConfig{}, map[combination]*settings{}
	}
	stamp, _ := workspace.Stamp(place.Files(), "")
	loaded := w.configs[place.Key()]
	if stamp += strconv.Itoa(w.revision); loaded == nil || loaded.stamp != stamp+policyStamp(loaded.config) {
		loaded = s.loadConfig(place, stamp)
		w.configs[place.Key()] = loaded
	}
	key := combination{config: loaded}
	key.authorities, key.waiting[0] = s.indexes.Authorities(s.ctx, loaded.config)
	key.precedents, key.waiting[1] = s.indexes.Precedents(s.ctx, loaded.config, path)
	if w.combined[key] == nil {
		waiting := slices.DeleteFunc(slices.Clone(key.waiting[:]), func(l *workspace.Load) bool { return l == nil })
		now := &settings{loaded.config, loaded.checker, key.authorities, key.precedents, waiting}
		if w.combined[key] = now; len(waiting) > 0 {
			now.checker = now.checker.Unloaded()
		}
	}
	return w.combined[key]
}

// loadConfig says what is wrong with each source of settings.
func (s *server) loadConfig(place workspace.Place, stamp string) *loadedConfig {
	c, faults := place.Load(s.workspace.editor)
	if faults.Editor != nil {
		s.tell(lsp.MessageTypeError, "the editor's settings are not used, because of %v", faults.Editor)
	}
	if faults.File != nil {
		s.tell(lsp.MessageTypeError, "this settings file is not used: %v", faults.File)
	}
	if faults.Accepted != nil {
		s.tell(lsp.MessageTypeError, "these accepted findings are reported again: %v", faults.Accepted)
	}
	checker, _ := c.Checker(nil, nil) // with no names given, none can be unknown
	return &loadedConfig{stamp + policyStamp(c), c, checker}
}

func policyStamp(c *config.Config) string {
	stamp, _ := workspace.Stamp(c.PolicyFiles, "")
	return stamp
}
