package tripmap

import (
	"crypto/sha256"
	_ "embed" // the page's parts
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"math"

	"github.com/dustin/go-humanize" //nolint:misspell // the library's name is American
)

var (
	//go:embed page/page.html
	markup string
	//go:embed page/page.css
	style string
	//go:embed page/lines.js
	linesScript string
	//go:embed page/view.js
	viewScript string
	//go:embed page/roads.js
	roadsScript string
	//go:embed page/main.js
	mainScript string
)

// WriteHTML writes the page. Its policy lets the browser run the page's own
// script and style, and load nothing.
func (m *Map) WriteHTML(w io.Writer) error {
	page, err := template.New("page").Funcs(template.FuncMap{"cost": formatCost, "share": share}).Parse(markup)
	if err != nil {
		return err
	}
	script := linesScript + viewScript + roadsScript + mainScript
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; script-src '%s'; style-src '%s'",
		digest(script), digest(style))
	return page.Execute(w, struct {
		*Map
		Policy string
		Style  template.CSS
		Script template.JS
	}{m, policy, template.CSS(style), template.JS(script)})
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

// formatCost rounds a cost for reading, but never to 0.
func formatCost(cost float64) string {
	scale := 1e6
	switch {
	case cost >= 100:
		scale = 1
	case cost >= 1:
		scale = 100
	}
	return humanize.Commaf(math.Round(cost*scale) / scale) //nolint:misspell // the library's name is American
}

// share returns a part of a whole as a percentage.
func share(part, whole float64) string {
	if whole == 0 {
		return "0%"
	}
	return fmt.Sprintf("%.1f%%", 100*part/whole)
}
