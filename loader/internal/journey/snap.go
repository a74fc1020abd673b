package journey

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/pdaas/sqlite-pdaas/loader/internal/sheet"
)

const (
	defaultMetres = 500
	anyDistance   = 3e7 // metres; more than half the way round the Earth
)

// Causes are the kinds of bad row, as Cause words them.
var Causes = []string{zero, swapped, outside, other}

const (
	zero    = "with a zero coordinate"
	swapped = "with lon and lat swapped"
	outside = "outside the area of the roads"
	other   = "with a bad value"
)

// A pointError says why a point has no node.
type pointError struct{ cause, message string }

func (e *pointError) Error() string { return e.message }

// Cause returns the kind of a row's fault, in words that follow a count.
func Cause(fault error) string {
	if point, ok := errors.AsType[*pointError](fault); ok {
		return point.cause
	}
	return other
}

// A Snapper turns points into nodes with nearest_node.
type Snapper struct {
	conn      *sql.Conn
	nearest   *sql.Stmt
	maxMetres float64
}

// NewSnapper returns a snapper that reaches maxMetres, or 500 if that is 0.
func NewSnapper(ctx context.Context, conn *sql.Conn, maxMetres float64) (*Snapper, error) {
	if maxMetres < 0 || math.IsNaN(maxMetres) {
		return nil, fmt.Errorf("the greatest distance to a node must be positive, not %v", maxMetres)
	}
	nearest, err := conn.PrepareContext(ctx, "SELECT nearest_node(?, ?, ?)")
	if err != nil {
		return nil, err
	}
	return &Snapper{conn, nearest, min(cmp.Or(maxMetres, defaultMetres), anyDistance)}, nil
}

// Close releases the snapper.
func (s *Snapper) Close() { _ = s.nearest.Close() }

// Snap returns the node for one end of a row.
func (s *Snapper) Snap(ctx context.Context, row sheet.Row, name string, end Columns) (int64, error) {
	lon, lonErr := row.Number(end.Lon)
	lat, latErr := row.Number(end.Lat)
	if err := cmp.Or(lonErr, latErr); err != nil {
		return 0, err
	}
	point := orb.Point{lon, lat}
	node, err := s.within(ctx, point, s.maxMetres)
	if err != nil || node.Valid {
		return node.Int64, err
	}
	fault, err := s.diagnose(ctx, point)
	if err != nil {
		return 0, err
	}
	return 0, row.Errorf("%s (%s, %s) %w", name, row.Cell(end.Lon), row.Cell(end.Lat), fault)
}

func inDegrees(p orb.Point) bool { return math.Abs(p.Lon()) <= 180 && math.Abs(p.Lat()) <= 90 }

// within returns the nearest node within some distance of a point, if any.
func (s *Snapper) within(ctx context.Context, p orb.Point, metres float64) (node sql.NullInt64, err error) {
	if err := ctx.Err(); err != nil || !inDegrees(p) {
		return node, err
	}
	// To watch a context, a driver starts a goroutine, which costs more than
	// the search.
	err = s.nearest.QueryRowContext(context.WithoutCancel(ctx), p.Lon(), p.Lat(), metres).Scan(&node)
	return node, err
}

// diagnose says what is wrong with a point that has no node.
func (s *Snapper) diagnose(ctx context.Context, p orb.Point) (*pointError, error) {
	if p.Lon() == 0 || p.Lat() == 0 {
		return &pointError{zero, "has a zero coordinate, which usually stands for a missing one"}, nil
	}
	where, advice := "is not in degrees", "give longitude and latitude (WGS 84)"
	if inDegrees(p) {
		metres, err := s.distance(ctx, p)
		if err != nil {
			return nil, err
		}
		where, advice = fmt.Sprintf("is %.0f km from the roads", metres/1000), "it is outside their area"
		if metres < 10_000 {
			where = fmt.Sprintf("is %.0f m from the roads", math.Ceil(metres))
			advice = fmt.Sprintf("--max-metres is %v", s.maxMetres)
		}
	}
	mirrored, err := s.within(ctx, orb.Point{p.Lat(), p.Lon()}, s.maxMetres)
	if mirrored.Valid {
		return &pointError{swapped, where + "; are lon and lat swapped?"}, nil
	}
	return &pointError{outside, where + "; " + advice}, err
}

// distance returns the metres from a point to the nearest node.
func (s *Snapper) distance(ctx context.Context, p orb.Point) (float64, error) {
	var node orb.Point
	err := s.conn.QueryRowContext(ctx, "SELECT lon, lat FROM main.road_nodes WHERE id = (SELECT nearest_node(?, ?, ?))",
		p.Lon(), p.Lat(), anyDistance).Scan(&node[0], &node[1])
	return geo.DistanceHaversine(p, node), err
}
