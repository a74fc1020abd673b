package conformance_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// step is a statement with its expected outcome, or the closing of a connection.
type step struct {
	place      string // file:line
	connection string
	database   string // what the connection opens
	sql        string // empty to close the connection
	want       outcome
}

// script reads the format that README.md describes.
type script struct {
	steps      []step
	connection string
	databases  map[string]string // by connection
	unfinished bool              // the last step's statement has more lines
	answerable bool              // the last line was a statement or one of its rows
}

const mainDatabase = "$DIR/test.db"

func readScript(path string) ([]step, error) {
	s := script{connection: "main", databases: map[string]string{"main": mainDatabase}}
	if err := s.read(path); err != nil {
		return nil, err
	}
	if len(s.steps) == 0 {
		return nil, fmt.Errorf("%s has no statement", path)
	}
	return s.steps, nil
}

func (s *script) read(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	for i, line := range strings.Split(string(text), "\n") {
		place := fmt.Sprintf("%s:%d", path, i+1)
		if err := s.readLine(place, strings.TrimSpace(line)); err != nil {
			return fmt.Errorf("%s: %w", place, err)
		}
	}
	if s.unfinished {
		return fmt.Errorf("%s: the last statement does not end", path)
	}
	return nil
}

func (s *script) readLine(place, line string) error {
	answerable := s.answerable
	s.answerable = false
	switch mark, rest := line[:min(3, len(line))], strings.TrimSpace(line[min(3, len(line)):]); {
	case line != "" && !strings.HasPrefix(line, "--"):
		s.addSQL(place, line)
	case s.unfinished:
		return errors.New("the statement above does not end")
	case mark == "--@":
		return s.obey(place, strings.Fields(rest))
	case mark != "-->" && mark != "--!":
		// A comment or a blank line.
	case !answerable || rest == "":
		return errors.New("a row or an error must directly follow its statement, and not be empty")
	case mark == "-->":
		rows, err := parseRows(rest + "\n")
		s.last().want.rows, s.answerable = append(s.last().want.rows, rows...), true
		return err
	case len(s.last().want.rows) > 0:
		return errors.New("hosts differ in the rows that they deliver before an error, so expect only the error")
	default:
		s.last().want.failure = rest
	}
	return nil
}

var trigger = regexp.MustCompile(`^CREATE (TEMP )?TRIGGER`)

func (s *script) addSQL(place, line string) {
	if !s.unfinished {
		s.addStep(place)
	}
	last, end := s.last(), ";"
	if last.sql = strings.TrimSpace(last.sql + "\n" + line); trigger.MatchString(last.sql) {
		end = "END;"
	}
	s.answerable = strings.HasSuffix(line, end)
	s.unfinished = !s.answerable
}

func (s *script) obey(place string, words []string) error {
	switch {
	case len(words) == 2 && words[0] == "include":
		return s.read(filepath.Join("fixtures", words[1]))
	case len(words) == 1 && words[0] == "close":
		s.addStep(place)
	case len(words) == 2 && words[0] == "connection":
		if s.connection = words[1]; s.databases[s.connection] == "" {
			s.databases[s.connection] = mainDatabase
		}
	case len(words) == 3 && words[0] == "connection" && s.databases[words[1]] == "":
		s.connection, s.databases[words[1]] = words[1], words[2]
	default:
		return fmt.Errorf("%q is not a directive, or names a connection's database twice", words)
	}
	return nil
}

func (s *script) addStep(place string) {
	s.steps = append(s.steps, step{place: place, connection: s.connection, database: s.databases[s.connection]})
}

func (s *script) last() *step { return &s.steps[len(s.steps)-1] }
