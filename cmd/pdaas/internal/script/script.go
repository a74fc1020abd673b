// Package script splits SQL text into statements, so that the rows of each can
// be shown: the driver returns only those of a text's last statement.
package script

import (
	"strings"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

// A Statement is one statement of a text.
type Statement struct {
	SQL  string
	Line int // where it starts, from 1
}

// Split returns the statements of a text, without the comments between them.
// The last one needs no semicolon.
func Split(text string) []Statement {
	var statements []Statement
	start, startLine := -1, 0
	for at, line := 0, 1; at < len(text); {
		token, blank := nextToken(text[at:])
		if start < 0 && !blank && token != ";" {
			start, startLine = at, line
		}
		at += len(token)
		line += strings.Count(token, "\n")
		if start >= 0 && (at == len(text) || token == ";" && complete(text[start:at])) {
			statements = append(statements, Statement{SQL: strings.TrimSpace(text[start:at]), Line: startLine})
			start = -1
		}
	}
	return statements
}

// Finished reports whether a text leaves no statement, quote or comment open.
func Finished(text string) bool {
	return complete(text) || len(Split(text)) == 0 && complete(text+"\n;")
}

// OneLine returns a text with a space for each run of blanks and comments. Only
// line breaks between quotes remain.
func OneLine(text string) string {
	var line strings.Builder
	for gap := false; text != ""; {
		token, blank := nextToken(text)
		if !blank {
			if gap && line.Len() > 0 {
				line.WriteByte(' ')
			}
			line.WriteString(token)
		}
		text, gap = text[len(token):], blank
	}
	return line.String()
}

// nextToken returns the comment, quoted text or single byte that text starts
// with, and whether it means nothing.
func nextToken(text string) (token string, blank bool) {
	through := func(skip int, end string) string {
		if i := strings.Index(text[skip:], end); i >= 0 {
			return text[:skip+i+len(end)]
		}
		return text
	}
	switch c := text[0]; {
	case strings.HasPrefix(text, "--"):
		return through(2, "\n"), true
	case strings.HasPrefix(text, "/*"):
		return through(2, "*/"), true
	case c == '\'' || c == '"' || c == '`':
		// A doubled quote reads as two quoted texts, which splits the same.
		return through(1, text[:1]), false
	case c == '[':
		return through(1, "]"), false
	default:
		return text[:1], strings.IndexByte(" \t\n\r\f", c) >= 0
	}
}

// complete reports whether the semicolon at the end of sql ends a statement,
// which one inside a trigger does not.
func complete(sql string) bool {
	text, err := libc.CString(sql)
	if err != nil {
		return false
	}
	tls := libc.NewTLS()
	defer tls.Close()
	defer libc.Xfree(tls, text)
	return sqlite3.Xsqlite3_complete(tls, text) != 0
}
