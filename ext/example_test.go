package ext_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/pdaas/sqlite-pdaas/ext"
	"github.com/pdaas/sqlite-pdaas/ext/modernc"
)

func Example() {
	must := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	ctx := context.Background()
	must(modernc.Register())
	db, err := ext.Open(ctx, "sqlite", ext.Memory, ext.Options{})
	must(err)
	defer db.Close()

	must(ext.Init(ctx, db))
	db.MustExec("INSERT INTO road_edges (source, target, distance) VALUES (1, 4, 10), (1, 2, 3), (2, 3, 5), (3, 4, 4)")
	id, err := ext.Add(ctx, db, 2, 3)
	must(err)

	matches, err := ext.Find(ctx, db, ext.Query{Source: 1, Target: 4, K: 3, Eps: new(2.5)})
	must(err)
	fmt.Println("package", matches[0].PackageID, "adds", matches[0].Detour)

	must(ext.Assign(ctx, db, id, "van-1"))
	if err := ext.Assign(ctx, db, id, "van-2"); errors.Is(err, ext.ErrNotAvailable) {
		fmt.Println(err)
	}
	// Output:
	// package 1 adds 2
	// assign_package: package 1 is not available: it is assigned to driver 'van-1'
}
