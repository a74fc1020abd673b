package edgelist

import (
	"cmp"
	"strings"
)

// The usual names of the columns, best first. An undirected OSMnx graph keeps a
// street's direction in from and to, not in u and v.
var (
	sourceNames   = []string{"source", "from", "u", "source_id", "from_id", "from_node", "from_node_id", "start_node", "src", "start", "node1"}
	targetNames   = []string{"target", "to", "v", "target_id", "to_id", "to_node", "to_node_id", "end_node", "dst", "end", "node2"}
	distanceNames = []string{"distance", "cost", "length_m", "length", "distance_m", "dist", "weight"}
	durationNames = []string{"duration", "travel_time", "cost_s", "duration_s", "time"}
)

// A layout says which columns of an edge list hold what.
type layout struct {
	source, target column
	// These have the column of the forward direction, then that of the reverse.
	distance, duration [2]column
	gate               [2]column // negative where the direction does not exist

	oneway, closed, geometry column
	ends                     [2][2]column // the x and y of the source and the target
	// id is a first column that is only assumed to number the rows.
	id column
}

func newLayout(t *table, o Options) (l layout) {
	if t.headerless {
		l.id = assumeColumns(t, o)
	}
	// In osm2pgrouting's tables, cost is a length in degrees.
	if t.has("length_m") && t.has("cost_s") {
		o.Distance = cmp.Or(o.Distance, "length_m")
	}
	l.source = t.require(o.Source, "--source-column", sourceNames)
	l.target = t.require(o.Target, "--target-column", targetNames)
	distance, duration := t.require(o.Distance, "--distance-column", distanceNames), t.find(durationNames...)
	if o.Duration != "" {
		duration = t.require(o.Duration, "--duration-column", nil)
	}
	if l.source == l.target || distance == l.source || distance == l.target {
		t.failf("the source, the target and the distance need a column each")
	}
	if rivals := t.all(distanceNames...); o.Distance == "" && len(rivals) > 1 {
		t.notef("the distances are from column %s, not %s; --distance-column chooses", distance.name, rivals[1].name)
	}
	for _, c := range []struct {
		pair    *[2]column
		forward column
	}{{&l.distance, distance}, {&l.duration, duration}} {
		*c.pair = [2]column{c.forward, cmp.Or(t.find("reverse_"+c.forward.name), c.forward)}
	}
	l.gate = [2]column{t.find("cost"), t.find("reverse_cost", "rcost")}
	switch {
	case l.distance[1] != distance:
		l.gate = l.distance
	case distance == l.gate[0]:
		l.distance[1] = cmp.Or(l.gate[1], distance)
	}
	if !l.gate[1].exists() {
		l.oneway = t.find("oneway")
	}
	l.closed, l.geometry = t.find("closed"), t.find("geometry", "wkt", "geom", "the_geom")
	if t.has("x1") && t.has("y1") && t.has("x2") && t.has("y2") {
		l.ends = [2][2]column{{t.find("x1"), t.find("y1")}, {t.find("x2"), t.find("y2")}}
	}
	return l
}

// assumeColumns names the columns of a file without a header by their number, unless
// the user has. It returns the column that it takes for an id, if any.
func assumeColumns(t *table, o Options) (id column) {
	if o.Source != "" || o.Target != "" || o.Distance != "" || o.Duration != "" {
		return id
	}
	names := map[int][]string{
		3: {"source", "target", "distance"},
		4: {"id", "source", "target", "distance"},
		5: {"id", "source", "target", "cost", "reverse_cost"},
	}[len(t.names)]
	if names == nil {
		t.failf("there are %d columns and no header; %s", len(t.names), nameColumns)
		return id
	}
	t.names = names
	t.notef("there is no header, so the columns were read as %s", strings.Join(names, ", "))
	return t.find("id")
}

const nameColumns = "add a header, or give the columns' numbers with --source-column, --target-column and --distance-column"
