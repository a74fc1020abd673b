// Package tripmap draws a trip and its matches as one self-contained web page.
package tripmap

import (
	"context"
	"database/sql"
	"strings"
)

// A Request says what to draw, in the terms of find_package.
type Request struct {
	Source, Target Place
	K              int
	Eps            *float64 // nil for no limit
	Metric         string
}

// A Map is everything that the page shows.
type Map struct {
	Request
	From, To int64    // the nodes that Source and Target stand for
	Direct   *float64 // nil without a route
	Matches  []Match
	Credits  []Credit
	Cropped  bool // whether far roads were left out
	Drawing  drawing
}

// drawing is the geometry, as the page's scripts read it.
type drawing struct {
	Unit    float64    `json:"unit"` // a grid step, in metres unless Planar
	Planar  bool       `json:"planar"`
	Source  point      `json:"source"`
	Target  point      `json:"target"`
	Direct  []byte     `json:"direct"`
	Matches [][]byte   `json:"matches"` // three lines each
	Roads   roadLayers `json:"roads"`
}

// A Credit names a source of the roads.
type Credit string

// OpenStreetMap reports whether the credit calls for a link to that project's terms.
func (c Credit) OpenStreetMap() bool {
	return strings.Contains(strings.ToLower(string(c)), "openstreetmap")
}

// Read makes a map from one snapshot of a database. It blocks no writer.
func Read(ctx context.Context, db *sql.DB, request Request) (*Map, error) {
	tx, err := db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return nil, err
	}
	defer func() { _ = tx.Rollback() }()
	s, m := snapshot{ctx, tx}, &Map{Request: request}
	for _, step := range []func(snapshot) error{m.readTrip, m.readMatches, m.readCredits, m.draw} {
		if err := step(s); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *Map) readTrip(s snapshot) (err error) {
	if m.From, err = m.Source.resolve(s); err != nil {
		return err
	}
	if m.To, err = m.Target.resolve(s); err != nil {
		return err
	}
	return s.value(&m.Direct, "SELECT road_distance(?, ?, ?)", m.From, m.To, m.Metric)
}

func (m *Map) readCredits(s snapshot) error {
	if found, err := s.hasColumn("road_credits", "credit"); !found {
		return err
	}
	var credit Credit
	return s.each([]any{&credit}, func() error {
		m.Credits = append(m.Credits, credit)
		return nil
	}, "SELECT DISTINCT CAST(credit AS TEXT) FROM road_credits WHERE credit <> ''")
}

// draw reads the routes, then the roads around them.
func (m *Map) draw(s snapshot) error {
	p, err := readPlane(s, m.From)
	if err != nil {
		return err
	}
	d := &m.Drawing
	d.Unit, d.Planar, d.Matches = p.unit, p.planar, [][]byte{}
	if d.Source, err = p.locate(m.From); err != nil {
		return err
	}
	if d.Target, err = p.locate(m.To); err != nil {
		return err
	}
	visited := line{d.Source, d.Target}
	trace := func(stops ...int64) ([]byte, error) {
		legs := make([]line, len(stops)-1)
		for i := range legs {
			if legs[i], err = p.route(s, stops[i], stops[i+1], m.Metric); err != nil {
				return nil, err
			}
			visited = append(visited, legs[i]...)
		}
		return encode(legs), nil
	}
	if d.Direct, err = trace(m.From, m.To); err != nil {
		return err
	}
	for _, match := range m.Matches {
		legs, err := trace(m.From, match.Pickup, match.Dropoff, m.To)
		if err != nil {
			return err
		}
		d.Matches = append(d.Matches, legs)
	}
	roads, err := readRoads(s, p)
	if err != nil {
		return err
	}
	m.Cropped = len(roads) > maxRoads
	d.Roads = layers(nearest(roads, visited, maxRoads))
	return nil
}
