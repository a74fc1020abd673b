package functions

import (
	"errors"
	"math"

	"github.com/pdaas/sqlite-pdaas/engine"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
	"github.com/pdaas/sqlite-pdaas/ext/internal/state"
)

const defaultSnapMetres = 500

var nearestNode = scalar{
	signature: signature{"nearest_node", []string{"lon", "lat", "max_metres"}, 2},
	call: func(s *session, a *arguments) (result host.Value, err error) {
		lon, lat, metres := a.number(0, 0), a.number(1, 0), a.number(2, defaultSnapMetres)
		switch {
		case math.Abs(lon) > 180:
			a.reject(0, "is not between -180 and 180")
		case math.Abs(lat) > 90:
			a.reject(1, "is not between -90 and 90; are lon and lat swapped?")
		case metres < 0:
			a.reject(2, "is negative")
		}
		if a.err != nil || a.null(2) {
			return result, a.err
		}
		err = s.tracker.View(func(now *state.State) error {
			places, err := s.tracker.Places(now)
			if err != nil {
				return err
			} else if places.Len() == 0 {
				return errors.New("no node of road_nodes has a lon and lat in degrees")
			}
			// From a node outside the largest component, most trips have no route.
			components, err := now.Market.Roads().Components(s.stop)
			if err != nil {
				return err
			}
			connected := func(id int64) bool { return components.Of(engine.NodeID(id)) == components.Largest() }
			if id, found := places.Nearest(lon, lat, metres, connected); found {
				result = host.IntValue(id)
			}
			return nil
		})
		return result, err
	},
}
