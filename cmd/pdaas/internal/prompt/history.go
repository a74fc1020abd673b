package prompt

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/script"
)

// A history keeps the editor's entries in a file, one to a line. Each is
// appended at once, so that two prompts keep each other's and a crash loses none.
type history struct {
	editor *liner.State
	path   string // empty if nothing is saved
}

// historyPath returns the file that PDAAS_HISTORY names, or one at home.
func historyPath() string {
	if path, set := os.LookupEnv("PDAAS_HISTORY"); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".pdaas_history")
}

// openHistory gives the editor the saved entries.
func openHistory(editor *liner.State) *history {
	h := &history{editor, historyPath()}
	saved, err := os.ReadFile(h.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		h.giveUpOn(err)
	}
	lines := strings.FieldsFunc(string(saved), func(r rune) bool { return r == '\n' })
	recent := lines[max(0, len(lines)-liner.HistoryLimit):]
	for _, line := range recent {
		editor.AppendHistory(line)
	}
	if len(lines) > 2*len(recent) {
		h.write(os.O_TRUNC, strings.Join(recent, "\n"))
	}
	return h
}

// add records an entry as one line, so that it is recalled whole.
func (h *history) add(entry string) {
	if entry = script.OneLine(entry); entry == "" {
		return
	}
	for line := range strings.SplitSeq(entry, "\n") {
		h.editor.AppendHistory(line)
	}
	h.write(os.O_APPEND, entry)
}

func (h *history) write(how int, lines string) {
	if h.path == "" {
		return
	}
	// Statements can hold private data.
	file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_CREATE|how, 0o600)
	if err == nil {
		_, err = file.WriteString(lines + "\n")
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		h.giveUpOn(err)
	}
}

// giveUpOn warns once, and carries on without the file.
func (h *history) giveUpOn(err error) {
	warn("history is not saved: " + err.Error() + "; set PDAAS_HISTORY to another file")
	h.path = ""
}
