package script

import (
	"slices"
	"testing"
)

func TestSplit(t *testing.T) {
	const trigger = "CREATE TRIGGER t AFTER INSERT ON a BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; SELECT 2; END;"
	for text, want := range map[string][]Statement{
		"":                               nil,
		" ;; -- nothing\n/* at; all */":  nil,
		"SELECT 1":                       {{"SELECT 1", 1}},
		"SELECT 1;\n\n-- it's\nSELECT 2": {{"SELECT 1;", 1}, {"SELECT 2", 4}},
		"SELECT 'a'';\n'; SELECT 2;\n":   {{"SELECT 'a'';\n';", 1}, {"SELECT 2;", 2}},
		"SELECT \";\", [;], `;` /*;*/;":  {{"SELECT \";\", [;], `;` /*;*/;", 1}},
		"SELECT 'open; SELECT 2":         {{"SELECT 'open; SELECT 2", 1}},
		trigger + "SELECT 'é'":           {{trigger, 1}, {"SELECT 'é'", 1}},
	} {
		if got := Split(text); !slices.Equal(got, want) {
			t.Errorf("Split(%q) = %v, want %v", text, got, want)
		}
	}
}
