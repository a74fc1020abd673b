// Command app runs a script and then prints the value of a query, through the
// adapter whose file is copied beside this one.
package main

import (
	"database/sql"
	"fmt"
	"log"
	"os"
)

func main() {
	if err := register(); err != nil {
		log.Fatal(err)
	}
	db, err := sql.Open(driver, "app.db")
	if err != nil {
		log.Fatal(err)
	}
	if _, err := db.Exec(os.Args[1]); err != nil {
		log.Fatal(err)
	}
	var value string
	if err := db.QueryRow(os.Args[2]).Scan(&value); err != nil {
		log.Fatal(err)
	}
	fmt.Println(value)
}
