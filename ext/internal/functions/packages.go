package functions

import (
	"fmt"

	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// Each of these is one conditional statement, so it needs no savepoint, and it
// waits its turn for the write lock. Reasons are looked up afterwards.

var addPackage = scalar{
	signature: signature{"add_package", []string{"pickup", "dropoff"}, 2},
	writes:    true,
	call: func(s *session, a *arguments) (host.Value, error) {
		ends := []host.Value{host.IntValue(a.id(0)), host.IntValue(a.id(1))}
		id, _, err := s.write(a, "INSERT INTO main.packages (pickup, dropoff) VALUES (?, ?) RETURNING id", ends...)
		if host.CodeOf(err)&0xff == host.CodeConstraint {
			for i, end := range ends {
				if _, known, failure := s.db.Int("SELECT 1 FROM main.road_nodes WHERE id = ?", end); failure == nil && !known {
					return id, unknownNode(a.names[i], end.Int)
				}
			}
		}
		return id, err
	},
}

var assignPackage = scalar{
	signature: signature{"assign_package", []string{"id", "driver"}, 2},
	writes:    true,
	call: func(s *session, a *arguments) (host.Value, error) {
		id, driver := host.IntValue(a.id(0)), wholeAsInteger(a.value(1))
		if driver.Type == host.Null || driver.Type == host.Text && len(driver.Bytes) == 0 {
			a.reject(1, "names no driver")
		}
		_, done, err := s.write(a, "UPDATE main.packages SET driver = ?2, assigned_at = datetime('now') WHERE id = ?1 AND driver IS NULL RETURNING id", id, driver)
		if done || err != nil {
			return id, err
		}
		reason := noSuchPackage
		err = s.db.Each("SELECT driver FROM main.packages WHERE id = ?", 1, func(row db.Row) error {
			if reason = "it was assigned a moment ago"; row[0].Type != host.Null {
				reason = "it is assigned to driver " + literal(row[0])
			}
			return nil
		}, id)
		if err != nil {
			return id, err
		}
		return id, fmt.Errorf("package %d is not available: %s", id.Int, reason)
	},
}

const noSuchPackage = "there is no such package"

var releasePackage = scalar{
	signature: signature{"release_package", []string{"id"}, 1},
	writes:    true,
	call: func(s *session, a *arguments) (host.Value, error) {
		id := host.IntValue(a.id(0))
		_, done, err := s.write(a, "UPDATE main.packages SET driver = NULL, assigned_at = NULL WHERE id = ? AND driver NOT NULL RETURNING id", id)
		if done || err != nil {
			return id, err
		}
		reason := noSuchPackage
		if _, exists, err := s.db.Int("SELECT 1 FROM main.packages WHERE id = ?", id); err != nil {
			return id, err
		} else if exists {
			reason = "it is not assigned"
		}
		return id, fmt.Errorf("package %d cannot be released: %s", id.Int, reason)
	},
}

var removePackage = scalar{
	signature: signature{"remove_package", []string{"id"}, 1},
	writes:    true,
	call: func(s *session, a *arguments) (host.Value, error) {
		id := host.IntValue(a.id(0))
		_, done, err := s.write(a, "DELETE FROM main.packages WHERE id = ? RETURNING id", id)
		if done || err != nil {
			return id, err
		}
		return id, fmt.Errorf("package %d cannot be removed: %s", id.Int, noSuchPackage)
	},
}

// write runs a statement that returns the id of the row it changed, if any,
// provided that the arguments and the schema are sound.
func (s *session) write(a *arguments, statement string, values ...host.Value) (host.Value, bool, error) {
	if a.err != nil {
		return host.Value{}, false, a.err
	}
	if err := s.tracker.Verify(); err != nil {
		return host.Value{}, false, err
	}
	id, done, err := s.db.Int(statement, values...)
	return host.IntValue(id), done, err
}
