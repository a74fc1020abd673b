// Package sql embeds the schema, as pdaas_init() runs it. In each script a blank
// line follows every statement, and there is none within one.
package sql

import _ "embed"

// Format is the version of the schema that this release writes.
const Format = 1

var (
	// Tables creates the tables and indexes that are missing.
	//
	//go:embed tables.sql
	Tables string

	// Triggers creates the triggers, and the view that must come after them.
	//
	//go:embed triggers.sql
	Triggers string

	// Restart tells every reader to read the tables afresh. It runs last.
	//
	//go:embed restart.sql
	Restart string
)
