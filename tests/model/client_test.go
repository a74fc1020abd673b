package model_test

import (
	"database/sql"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pdaas/sqlite-pdaas/engine"
	"github.com/pdaas/sqlite-pdaas/tests/brute"
	"github.com/pdaas/sqlite-pdaas/tests/internal/rig"
	"github.com/pdaas/sqlite-pdaas/tests/need"
)

// story is what the clients of one run have done.
type story struct {
	sync.Mutex
	lines     []string
	succeeded map[string]int // by operation
	clients   int
}

// client is one connection, and the dice that drive it.
type client struct {
	*rand.Rand
	t        *testing.T
	driver   driver
	path     string
	db       *sql.DB
	number   int
	story    *story
	triggers int // how many a sound schema has
}

// newTown creates a database with roads and packages, and returns its first client.
func newTown(t *testing.T, d driver, random *rand.Rand) *client {
	t.Helper()
	s := &story{succeeded: map[string]int{}}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log("the last steps:\n" + strings.Join(s.lines[max(0, len(s.lines)-40):], "\n"))
		}
	})
	c := client{driver: d, path: rig.TempFile(t), story: s}.another(t, random)
	rig.Exec(t, c.db, "PRAGMA journal_mode = WAL")
	rig.Exec(t, c.db, "SELECT pdaas_init()")
	for id := range fixedNodes {
		rig.Exec(t, c.db, "INSERT INTO road_nodes (id) VALUES (?)", id)
	}
	for range 4 {
		rig.Exec(t, c.db, c.manyEdges())
		rig.Exec(t, c.db, c.manyPackages())
	}
	c.triggers = rig.Value[int](t, c.db, countTriggers)
	return c
}

const countTriggers = "SELECT count(*) FROM sqlite_schema WHERE type = 'trigger'"

// another opens one more connection to the same file.
func (c client) another(t *testing.T, random *rand.Rand) *client {
	t.Helper()
	c.story.Lock()
	c.story.clients++
	c.t, c.Rand, c.number = t, random, c.story.clients
	c.story.Unlock()
	c.db = c.driver.open(t, c.path)
	return &c
}

// onCopy opens a copy of the file, which has the same identity and history.
func (c client) onCopy() *client {
	rig.Exec(c.t, c.db, "PRAGMA wal_checkpoint(TRUNCATE)")
	// Closing the file in this process would drop the locks of all its connections.
	duplicate := rig.TempFile(c.t)
	rig.Check(c.t, exec.Command(need.Program(c.t, "cp"), c.path, duplicate).Run())
	c.path = duplicate
	return c.another(c.t, c.Rand)
}

func (c *client) note(what string, err error) {
	c.story.Lock()
	defer c.story.Unlock()
	c.story.lines = append(c.story.lines, fmt.Sprintf("%d: %.200s -> %v", c.number, what, err))
}

// refusal matches the errors that random statements earn.
var refusal = regexp.MustCompile(`database is locked|UNIQUE constraint|still uses this node|is missing or altered` +
	`|within a transaction|no transaction is active|no such savepoint|duplicate column|_package: package -?\d+ `)

func (c *client) accept(statement string, err error) bool {
	c.note(statement, err)
	if err != nil && !refusal.MatchString(err.Error()) {
		c.t.Fatalf("%s: %v", statement, err)
	}
	return err == nil
}

// try runs statements until one is refused, and reports whether none was.
func (c *client) try(statements ...string) bool {
	return !slices.ContainsFunc(statements, func(statement string) bool {
		_, err := c.db.Exec(statement)
		return !c.accept(statement, err)
	})
}

// outside runs commands in another process, which does not have the extension.
func (c *client) outside(commands ...string) {
	for _, command := range commands {
		out, err := exec.Command(need.Program(c.t, "sqlite3"), "-init", "", c.path, command).CombinedOutput()
		if err != nil {
			err = fmt.Errorf("%w: %s", err, out)
		}
		c.accept("outside: "+command, err)
	}
}

func (c *client) backupPath() string { return c.path + ".backup" }

func (c *client) backUp() { c.outside(".backup '" + c.backupPath() + "'") }

// restore overwrites the database through the client's own connection.
func (c *client) restore() {
	c.note("restore", nil)
	c.driver.restore(c.t, c.db, c.backupPath())
}

func (c *client) sound() bool { return rig.Value[int](c.t, c.db, countTriggers) == c.triggers }

func (c *client) query(w *brute.World) engine.Query {
	return engine.Query{
		Source: oneOf(c, w.Nodes...), Target: oneOf(c, w.Nodes...), Metric: oneOf(c, engine.Distance, engine.Duration),
		K: oneOf(c, -1, -1, -1, 1, 5), Eps: oneOf(c, engine.Infinite, engine.Infinite, engine.Infinite, engine.CostOf(6)),
	}
}

// compare holds the connection's answers to its own rows.
func (c *client) compare() {
	c.note("compare", nil)
	// Outside a transaction, this keeps the rows and the answers in one snapshot.
	rig.Exec(c.t, c.db, "SAVEPOINT comparing")
	defer rig.Exec(c.t, c.db, "RELEASE comparing")
	if !c.sound() {
		if _, err := c.db.Exec("SELECT * FROM find_package(0, 1)"); err == nil || !strings.Contains(err.Error(), "is missing or altered") {
			c.t.Fatalf("find_package without a trigger: %v", err)
		}
		return
	}
	w := rig.Load(c.t, c.db)
	rig.Agree(c.t, c.db, brute.NewRoads(w.Edges), w.Packages, c.query(w))
}

// finish mends what the run broke on purpose, and expects no other fault.
func (c *client) finish() {
	rig.Exec(c.t, c.db, "SELECT pdaas_init()")
	c.compare()
	c.expectFaults(regexp.MustCompile(`which does not exist|has no landmarks`))
	rig.Exec(c.t, c.db, "SELECT compute_landmarks()")
	c.expectFaults(nil)
	rig.Expect(c.t, c.db, "ok", "PRAGMA integrity_check")
}

// expectFaults fails on any fault but those of a pattern. A run can leave two
// kinds: it deletes landmarks, and drops a UNIQUE index that displaced a package.
func (c *client) expectFaults(allowed *regexp.Regexp) {
	for _, fault := range rig.Rows(c.t, c.db, func(s *string) []any { return []any{s} }, "SELECT fault FROM pdaas_check") {
		if allowed == nil || !allowed.MatchString(fault) {
			c.t.Fatal("pdaas_check: ", fault)
		}
	}
}
