package functions

import (
	"fmt"

	"github.com/pdaas/sqlite-pdaas/engine"
	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
	"github.com/pdaas/sqlite-pdaas/ext/internal/state"
)

var routeArguments = []string{"s", "t", "metric"}

var roadDistance = scalar{
	signature: signature{"road_distance", routeArguments, 2},
	call: func(s *session, a *arguments) (host.Value, error) {
		r, err := s.route(a)
		if r.roads == nil || err != nil {
			return host.Value{}, err
		}
		cost, err := r.roads.Distance(r.source, r.target, r.metric, s.stop)
		return costValue(cost), err
	},
}

// route is a trip without a package.
type route struct {
	roads          *engine.Roads
	metric         engine.Metric
	source, target engine.NodeID
}

// route reads routeArguments. The roads are nil if s or t is NULL.
func (s *session) route(a *arguments) (route, error) {
	r := route{source: a.node(0), target: a.node(1), metric: a.metric(2)}
	if a.err != nil || a.null(2) {
		return r, a.err
	}
	now, err := s.tracker.Current()
	if err != nil {
		return r, err
	}
	r.roads = now.Market.Roads()
	return r, a.onRoads(r.roads, 2)
}

var deliveryArguments = []string{"s", "t", "package_id", "metric"}

var packageDetour = scalar{
	signature: signature{"package_detour", deliveryArguments, 3},
	call: func(s *session, a *arguments) (result host.Value, err error) {
		err = s.withDelivery(a, func(d delivery) error {
			var costs [4]engine.Cost
			for i, leg := range d.legs() {
				if costs[i], err = d.roads.Distance(leg[0], leg[1], d.metric, s.stop); err != nil || costs[i] == engine.Infinite {
					return err
				}
			}
			result = costValue(costs[0] + costs[1] + costs[2] - costs[3])
			return nil
		})
		return result, err
	},
}

// delivery is a trip with one package, assigned or not.
type delivery struct {
	route
	pickup, dropoff engine.NodeID
}

// legs returns the ends of the three legs, then those of the direct route.
func (d delivery) legs() [4][2]engine.NodeID {
	return [4][2]engine.NodeID{{d.source, d.pickup}, {d.pickup, d.dropoff}, {d.dropoff, d.target}, {d.source, d.target}}
}

// withDelivery reads deliveryArguments and, unless one that is required is NULL,
// calls use within the same snapshot.
func (s *session) withDelivery(a *arguments, use func(delivery) error) error {
	d := delivery{route: route{source: a.node(0), target: a.node(1)}}
	id := a.integer(2, 0)
	if d.metric = a.metric(3); a.err != nil || a.null(3) {
		return a.err
	}
	return s.tracker.View(func(now *state.State) error {
		d.roads = now.Market.Roads()
		if err := a.onRoads(d.roads, 2); err != nil {
			return err
		}
		found := false
		err := s.db.Each("SELECT pickup, dropoff FROM main.packages WHERE id = ?", 2, func(row db.Row) error {
			d.pickup, d.dropoff, found = engine.NodeID(row[0].Int), engine.NodeID(row[1].Int), true
			return nil
		}, host.IntValue(id))
		if err != nil {
			return err
		} else if !found {
			return fmt.Errorf("package_id = %d is not in packages", id)
		}
		return use(d)
	})
}
