package loader

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"slices"

	"github.com/pdaas/sqlite-pdaas/loader/internal/sheet"
)

// RowOptions says what Packages and Trips import.
type RowOptions struct {
	// File is a CSV file with a header row, gzipped or not.
	File string
	// Progress, if not nil, is called often, on the caller's goroutine.
	Progress func(Progress)
}

// Packages adds to the table packages. The file has node ids in the columns
// pickup and dropoff; without a column id, SQLite numbers the rows.
func Packages(ctx context.Context, db *sql.DB, options RowOptions) (Summary, error) {
	return run(ctx, db, options.Progress, func(j *job) (Summary, error) {
		return addRows(ctx, j, options, journeyTable{"packages", [2]string{"pickup", "dropoff"}})
	})
}

// Trips adds to the table trips, which it creates if need be. The file has node
// ids in the columns source and target; without a column id, SQLite numbers the
// rows.
func Trips(ctx context.Context, db *sql.DB, options RowOptions) (Summary, error) {
	return run(ctx, db, options.Progress, func(j *job) (Summary, error) {
		err := j.exec(ctx, "CREATE TABLE IF NOT EXISTS main.trips "+
			"(id INTEGER PRIMARY KEY, source INTEGER NOT NULL, target INTEGER NOT NULL)")
		if err != nil {
			return Summary{}, err
		}
		return addRows(ctx, j, options, journeyTable{"trips", [2]string{"source", "target"}})
	})
}

// A journeyTable is a table whose rows have an id and go from node to node.
type journeyTable struct {
	name string
	ends [2]string // the columns of the two nodes
}

// addRows copies the rows of a file into a table.
func addRows(ctx context.Context, j *job, options RowOptions, table journeyTable) (Summary, error) {
	file, err := j.open(ctx, options.File)
	if err != nil {
		return Summary{}, err
	}
	defer file.Close()
	rows, err := sheet.Open(file, sheet.Options{})
	if err != nil {
		return Summary{}, err
	}
	parser, err := newRowParser(ctx, j, rows, table)
	if err != nil {
		return Summary{}, err
	}

	w := j.newWriter(table.name, "id", table.ends[0], table.ends[1])
	defer w.close()
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return Summary{Rows: w.count}, w.flush(ctx)
		}
		if err != nil {
			return Summary{}, err
		}
		values, err := parser.parse(row)
		if err != nil {
			return Summary{}, err
		}
		if err := w.add(ctx, values[:]...); err != nil {
			return Summary{}, err
		}
	}
}

// A rowParser turns a file's rows into a table's. It checks what the schema
// checks too, because a refused batch does not tell which line was at fault.
type rowParser struct {
	table string
	id    *sheet.Column // nil if the file has no ids
	ends  [2]*sheet.Column
	nodes []int64       // the ids in road_nodes, sorted
	taken []int64       // the ids in the table, sorted
	lines map[int64]int // the line of each id read so far
}

func newRowParser(ctx context.Context, j *job, rows *sheet.Sheet, table journeyTable) (*rowParser, error) {
	p := &rowParser{table: table.name, lines: map[int64]int{}}
	var err error
	for i, name := range table.ends {
		if p.ends[i], err = rows.Require(name); err != nil {
			return nil, err
		}
	}
	if p.id, err = rows.Find("id"); err != nil {
		return nil, err
	}
	if p.nodes, err = column[int64](ctx, j, "SELECT id FROM main.road_nodes ORDER BY id"); err != nil {
		return nil, err
	}
	if len(p.nodes) == 0 {
		return nil, errors.New("the database has no roads; import them first")
	}
	if p.id != nil {
		p.taken, err = column[int64](ctx, j,
			"SELECT id FROM main."+quoteName(table.name)+" WHERE typeof(id) = 'integer' ORDER BY id")
	}
	return p, err
}

// parse returns a row's id, or nil, and its two nodes.
func (p *rowParser) parse(row sheet.Row) (values [3]any, err error) {
	for i, end := range p.ends {
		node, err := row.Integer(end)
		if err != nil {
			return values, err
		}
		if _, known := slices.BinarySearch(p.nodes, node); !known {
			return values, row.Errorf("%s %d is not in road_nodes", end.Name, node)
		}
		values[1+i] = node
	}
	if p.id == nil {
		return values, nil
	}
	id, err := row.Integer(p.id)
	if err != nil {
		return values, err
	}
	if line, repeated := p.lines[id]; repeated {
		return values, row.Errorf("id %d is also on line %d", id, line)
	}
	if _, taken := slices.BinarySearch(p.taken, id); taken {
		return values, row.Errorf("id %d is already in %s; delete that row, or leave out the id column to get new ids", id, p.table)
	}
	p.lines[id] = row.Line
	values[0] = id
	return values, nil
}
