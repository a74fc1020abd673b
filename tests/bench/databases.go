package bench

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// pdaas runs the command, and returns its output and the time from its start to
// the last of that output.
func (s *suite) pdaas(environment []string, args ...string) ([]byte, time.Duration) {
	if s.err != nil {
		return nil, 0
	}
	var stdout stamped
	var stderr bytes.Buffer
	command := exec.CommandContext(s.ctx, s.Program, args...)
	command.Env, command.Stdout, command.Stderr = append(os.Environ(), environment...), &stdout, &stderr
	start := time.Now()
	if err := command.Run(); err != nil {
		s.ok(fmt.Errorf("%s: %w: %s", command, err, &stderr))
	} else if stdout.text == nil {
		s.ok(fmt.Errorf("%s printed nothing", command))
	}
	return stdout.text, stdout.last.Sub(start)
}

// stamped keeps what is written to it, and when the last of it came.
type stamped struct {
	text []byte
	last time.Time
}

func (s *stamped) Write(p []byte) (int, error) {
	s.text, s.last = append(s.text, p...), time.Now()
	return len(p), nil
}

// database is a file in the work folder.
type database struct {
	path string
	// took is the time of its import. It is 0 if an earlier run made the file.
	took time.Duration
}

// Whether a database from an earlier run will do. One whose import is to be timed
// will not, because every ratio is between figures of one run.
const reused, timed = false, true

// keep returns a database of the work folder, building it if need be. The file
// gets its name only when it is whole.
func (s *suite) keep(name string, fresh bool, build func(path string) time.Duration) database {
	d := database{filepath.Join(s.Work, name+".db"), s.imports[name]}
	if _, err := os.Stat(d.path); s.err != nil || err == nil && (!fresh || d.took > 0) {
		return d
	}
	fmt.Fprintln(s.Progress, "  importing", name)
	partial := filepath.Join(s.scratch, name+".db")
	s.remove(partial)
	d.took = build(partial)
	if s.remove(d.path); s.err == nil && s.ok(os.Rename(partial, d.path)) {
		s.imports[name] = d.took
	}
	return d
}

// remove deletes a database, if there is one, with the files that SQLite keeps beside it.
func (s *suite) remove(path string) {
	for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
		if s.err != nil {
			return
		}
		if err := os.Remove(path + suffix); !errors.Is(err, fs.ErrNotExist) {
			s.ok(err)
		}
	}
}

func (s *suite) roads(n network, fresh bool) database {
	return s.keep(stem(n.file), fresh, func(path string) time.Duration {
		file := filepath.Join(s.Data, "roads", n.file)
		if strings.HasSuffix(file, ".xz") {
			topology, err := readAll(file)
			s.ok(err)
			graph, err := weigh(topology)
			s.ok(err)
			file = s.write("weighed.gr", graph)
		}
		_, took := s.pdaas(nil, "import", "roads", path, file)
		return took
	})
}

// filled returns a database with a workload. Its time is that of the packages' import.
func (s *suite) filled(w workload, fresh bool) database {
	name := fmt.Sprintf("%s_%s-%d_%s-%d", stem(w.file), stem(w.packages.file), w.packages.rows, stem(w.trips.file), w.trips.rows)
	return s.keep(name, fresh, func(path string) time.Duration {
		roads := s.roads(w.network, reused)
		if s.err != nil || !s.ok(copyFile(roads.path, path)) {
			return 0
		}
		var nodes int64
		output, _ := s.pdaas(nil, "query", path, "SELECT max(id) AS nodes FROM road_nodes", "--format", "csv")
		if _, err := fmt.Sscan(string(output), new(string), &nodes); !s.ok(err) {
			return 0
		}
		s.pdaas(nil, "import", "trips", path, s.table(w.trips, "id,source,target", nodes, 1))
		_, took := s.pdaas(nil, "import", "packages", path, s.table(w.packages, "id,pickup,dropoff", nodes, 2))
		return took
	})
}

// table writes a table as CSV, and returns the file's path.
func (s *suite) table(t table, header string, nodes int64, seed uint64) string {
	csv := []byte(header)
	if t.file != "" {
		var err error
		csv, err = readAll(filepath.Join(s.Data, "workloads", t.file))
		s.ok(err)
	}
	return s.write("table.csv", resize(csv, t.rows, nodes, seed))
}

func (s *suite) write(name string, content []byte) string {
	path := filepath.Join(s.scratch, name)
	s.ok(os.WriteFile(path, content, 0o666))
	return path
}

// stem is a file's name without the endings that give its format.
func stem(file string) string {
	return cmp.Or(strings.NewReplacer(".gz", "", ".xz", "", ".gr", "", ".csv", "").Replace(file), "random")
}

// connect opens a workload until the row ends, or until disconnect.
func (s *suite) connect(w workload) *probe {
	path := s.filled(w, reused).path
	if s.err != nil {
		return &probe{err: s.err}
	}
	s.probes = append(s.probes, open(path))
	return s.probes[len(s.probes)-1]
}

// disconnect closes the open databases, and takes over their errors.
func (s *suite) disconnect() {
	for _, p := range s.probes {
		s.ok(p.close())
	}
	s.probes = nil
}
