package osm

import (
	"slices"
	"strings"

	"github.com/paulmach/osm"
)

// The directions of a way, relative to the order of its nodes.
const (
	forward = iota
	backward
)

var directionSuffix = [2]string{forward: ":forward", backward: ":backward"}

// A rule says how a car may use a way.
type rule struct {
	speed    [2]float64 // in km/h, by direction; 0 where a car may not go
	ferry    bool
	crossing float64 // the seconds that a ferry takes from end to end; 0 if unknown
}

// Speeds in km/h.
const (
	ferrySpeed = 15
	guestSpeed = 10 // on guestClasses
)

// classSpeed has the classes of highway that are open to cars, each with the
// speed in km/h for a road without a maxspeed.
var classSpeed = map[string]float64{
	"motorway": 100, "motorway_link": 50,
	"trunk": 80, "trunk_link": 45,
	"primary": 60, "primary_link": 40,
	"secondary": 50, "secondary_link": 35,
	"tertiary": 40, "tertiary_link": 30,
	"unclassified": 30, "residential": 25, "road": 25,
	"service": 15, "living_street": 10,
}

var (
	// guestClasses are open only when a tag for vehicles says so.
	guestClasses = []string{"track", "pedestrian", "busway"}
	// modes are the access keys that cover a car, the most specific first.
	modes       = []string{"motorcar", "motor_vehicle", "vehicle", "access"}
	onewayKeys  = []string{"oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"}
	openValues  = []string{"yes", "designated", "official", "permissive", "destination", "delivery", "customers", "discouraged"}
	shutValues  = []string{"no", "private", "permit", "restricted", "residents", "agricultural", "forestry", "emergency", "military", "psv", "bus", "taxi"}
	solidValues = []string{
		"block", "bollard", "bus_trap", "chain", "cycle_barrier", "debris", "ditch", "fence", "full-height_turnstile",
		"guard_rail", "hedge", "horse_stile", "jersey_barrier", "kissing_gate", "log", "motorcycle_barrier", "planter",
		"retaining_wall", "rope", "stile", "sump_buster", "tank_trap", "turnstile", "wall", "wicket_gate",
	}
)

// carRule returns the rule of a way, and whether a car may use it at all.
func carRule(tags osm.Tags) (r rule, ok bool) {
	class, route := tags.Find("highway"), tags.Find("route")
	speed, open := classSpeed[class]
	switch {
	case route == "ferry" || route == "shuttle_train":
		r.ferry, r.crossing = true, parseDuration(tags.Find("duration"))
		// A ferry that names only walkers or cyclists is a passenger boat.
		_, forRoad := classSpeed[tags.Find("ferry")]
		speed, open = ferrySpeed, forRoad || first(tags, "foot", "bicycle", "ferry") == ""
	case slices.Contains(guestClasses, class):
		speed = guestSpeed
	case !open:
		return rule{}, false
	case tags.Find("service") == "emergency_access":
		open = false
	}
	if tags.Find("area") == "yes" || tags.Find("impassable") == "yes" || tags.Find("smoothness") == "impassable" {
		return rule{}, false
	}
	for direction, allowed := range directions(tags) {
		suffix := directionSuffix[direction]
		if !allowed || !mayEnter(tags, suffix, open) {
			continue
		}
		r.speed[direction], ok = speed, true
		if limit := parseSpeed(first(tags, "maxspeed"+suffix, "maxspeed")); limit > 0 {
			r.speed[direction] = limit
		}
	}
	return r, ok
}

// directions returns the directions that the one-way rules leave.
func directions(tags osm.Tags) [2]bool {
	switch first(tags, onewayKeys...) {
	case "yes", "true", "1":
		return [2]bool{forward: true}
	case "-1", "reverse":
		return [2]bool{backward: true}
	case "no", "false", "0", "alternating":
		return [2]bool{true, true}
	case "reversible":
		// The direction changes with the hour, so neither can be relied on.
		return [2]bool{}
	}
	class, junction := tags.Find("highway"), tags.Find("junction")
	implied := class == "motorway" || class == "motorway_link" || junction == "roundabout" || junction == "circular"
	return [2]bool{forward: true, backward: !implied}
}

// mayEnter returns the verdict of the most specific access tag that has one,
// or else usual. suffix names a direction, or is empty.
func mayEnter(tags osm.Tags, suffix string, usual bool) bool {
	for _, mode := range modes {
		shut := false
		for value := range strings.SplitSeq(first(tags, mode+suffix, mode), ";") {
			value = strings.TrimSpace(value)
			if slices.Contains(openValues, value) {
				// A plain access=yes admits only those whom the thing is built for.
				return usual || mode != "access"
			}
			shut = shut || slices.Contains(shutValues, value)
		}
		if shut {
			return false
		}
	}
	return usual
}

// blocksCars reports whether a node is a barrier that a car cannot pass. Gates,
// toll booths and the like are taken to open unless their tags say otherwise.
func blocksCars(tags osm.Tags) bool {
	barrier := tags.Find("barrier")
	if barrier == "" || barrier == "no" {
		return false
	}
	solid := slices.Contains(solidValues, barrier) && tags.Find("bollard") != "rising"
	return !mayEnter(tags, "", !solid && tags.Find("locked") != "yes")
}

// first returns the value of the first of some keys that has one.
func first(tags osm.Tags, keys ...string) string {
	for _, key := range keys {
		if value := tags.Find(key); value != "" {
			return value
		}
	}
	return ""
}
