package tripmap

import (
	"database/sql"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// snapMetres is how far a position may be from its node.
const snapMetres = 500

// A Place is an end of a trip: a node, or a position near one.
type Place struct {
	Position string // "lon, lat", or empty if a node was given
	node     int64
	lon, lat float64
}

// ParsePlace reads a node id, or lon,lat in degrees.
func ParsePlace(text string) (Place, error) {
	text = strings.TrimSpace(text)
	if node, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Place{node: node}, nil
	}
	first, second, _ := strings.Cut(text, ",")
	first, second = strings.TrimSpace(first), strings.TrimSpace(second)
	lon, lonErr := strconv.ParseFloat(first, 64)
	lat, latErr := strconv.ParseFloat(second, 64)
	if lonErr != nil || latErr != nil {
		return Place{}, fmt.Errorf("%q is neither a node id nor lon,lat such as -73.99,40.75", text)
	}
	if !inDegrees(lon, lat) {
		return Place{}, fmt.Errorf("%q is not on Earth; lon comes first, within ±180, then lat, within ±90", text)
	}
	return Place{Position: first + ", " + second, lon: lon, lat: lat}, nil
}

func inDegrees(lon, lat float64) bool { return math.Abs(lon) <= 180 && math.Abs(lat) <= 90 }

// resolve returns the node that the place stands for.
func (p Place) resolve(s snapshot) (int64, error) {
	if p.Position == "" {
		return p.node, nil
	}
	const snap = "SELECT nearest_node(?, ?, ?)"
	var node sql.NullInt64
	if err := s.value(&node, snap, p.lon, p.lat, snapMetres); err != nil || node.Valid {
		return node.Int64, err
	}
	advice := "choose a point nearer a road"
	if s.value(&node, snap, p.lat, p.lon, snapMetres) == nil && node.Valid {
		advice = "are lon and lat swapped?"
	}
	return 0, fmt.Errorf("(%s) is more than %d m from the roads; %s", p.Position, snapMetres, advice)
}
