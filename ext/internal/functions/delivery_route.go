package functions

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine"
	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/geo"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// feature is a leg in GeoJSON (RFC 7946).
type feature struct {
	Type       string `json:"type"`
	Properties struct {
		Leg    string        `json:"leg"`
		Source engine.NodeID `json:"source"`
		Target engine.NodeID `json:"target"`
		Cost   float64       `json:"cost"`
	} `json:"properties"`
	Geometry struct {
		Type        string     `json:"type"`
		Coordinates []position `json:"coordinates"`
	} `json:"geometry"`
}

type position = [2]float64

var legNames = [4]string{"to_pickup", "delivery", "from_dropoff", "direct"}

var deliveryRoute = scalar{
	signature: signature{"delivery_route", deliveryArguments, 3},
	call: func(s *session, a *arguments) (result host.Value, err error) {
		err = s.withDelivery(a, func(d delivery) error {
			var paths [4][]engine.Step
			for i, leg := range d.legs() {
				if paths[i], err = d.roads.Path(leg[0], leg[1], d.metric, s.stop); len(paths[i]) == 0 {
					return err
				}
			}
			// The column of shapes is optional.
			shaped := s.db.Once("SELECT e.shape FROM main.road_edges e LIMIT 0", 0, db.Ignore) == nil
			var features [4]feature
			for i, path := range paths {
				if features[i], err = s.draw(legNames[i], path, shaped); err != nil {
					return err
				}
			}
			text, err := json.Marshal(features)
			result = host.TextValue(`{"type":"FeatureCollection","features":` + string(text) + "}")
			return err
		})
		return result, err
	},
}

func (s *session) draw(leg string, path []engine.Step, shaped bool) (f feature, err error) {
	var line []position
	var cost engine.Cost
	for i, step := range path {
		if cost += step.Cost; err == nil {
			line, err = s.appendNode(line, step.Node)
		}
		if err == nil && shaped && i < len(path)-1 {
			line, err = s.appendShape(line, step.Edge)
		}
	}
	if len(line) == 1 {
		line = append(line, line[0]) // a LineString has two positions or more
	}
	f.Type, f.Geometry.Type, f.Geometry.Coordinates = "Feature", "LineString", line
	f.Properties.Leg, f.Properties.Cost = leg, cost.Float()
	f.Properties.Source, f.Properties.Target = path[0].Node, path[len(path)-1].Node
	return f, err
}

func (s *session) appendNode(line []position, node engine.NodeID) ([]position, error) {
	before := len(line)
	err := s.db.Each("SELECT lon, lat FROM main.road_nodes WHERE id = ? AND abs(lon) <= 180 AND abs(lat) <= 90", 2, func(row db.Row) error {
		line = append(line, position{row[0].Float, row[1].Float})
		return nil
	}, host.IntValue(int64(node)))
	if err == nil && len(line) == before {
		err = fmt.Errorf("node %d has no lon and lat in road_nodes", node)
	}
	return line, err
}

// appendShape appends the bends of an edge. A user's own column of that name
// may hold anything, so what is not a list of positions is passed over.
func (s *session) appendShape(line []position, edge int64) ([]position, error) {
	err := s.db.Each("SELECT shape FROM main.road_edges WHERE id = ? AND typeof(shape) = 'text'", 1, func(row db.Row) error {
		var bends [][]float64
		isOdd := func(p []float64) bool { return len(p) < 2 || !geo.Valid(p[0], p[1]) }
		if json.Unmarshal(row[0].Bytes, &bends) == nil && !slices.ContainsFunc(bends, isOdd) {
			for _, p := range bends {
				line = append(line, position(p))
			}
		}
		return nil
	}, host.IntValue(edge))
	return line, err
}
