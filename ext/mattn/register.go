package mattn

/*
#include "../internal/shim/shim.h"

// The linker finds these in the driver. The table that SQLite hands to an entry
// point would not do: under the tag sqlite_omit_load_extension there is none.
#define DECLARE(slot, result, name, parameters) result sqlite3_##name parameters;
PD_ROUTINES(DECLARE)
int sqlite3_auto_extension(void (*)(void));
const char *sqlite3_errstr(int);

#define LINK(slot, result, name, parameters) .name = sqlite3_##name,
static const pd_api linked = {PD_ROUTINES(LINK)};

static int on_open(pd_ref db, char **message, const void *routines) { return pd_install(&linked, db, message); }

// hook returns null, or the reason why it failed.
static const char *hook(void) {
	if (pd_too_old(&linked, NULL)) return "it needs SQLite 3.40 or later; build without the tag libsqlite3";
	int code = sqlite3_auto_extension((void (*)(void))on_open);
	return code == PD_OK ? NULL : sqlite3_errstr(code);
}
*/
import "C"

import (
	"fmt"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
	"github.com/pdaas/sqlite-pdaas/ext/internal/shim"
)

// register has SQLite install extension on every connection it opens. The
// driver's own API for virtual tables needs a build tag, cannot mark a table
// innocuous, and deadlocks when one closes a statement as it disconnects.
func register(extension host.Extension) error {
	if reason := C.hook(); reason != nil {
		return fmt.Errorf("cannot register the extension: %s", C.GoString(reason))
	}
	shim.Register(extension)
	return nil
}
