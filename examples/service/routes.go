package main

import (
	"fmt"
	"net/http"
	"strconv"

	"github.com/jmoiron/sqlx"

	"github.com/pdaas/sqlite-pdaas/ext"
)

// maxMatches bounds the work and the answer of one request.
const maxMatches = 100

func routes(db *sqlx.DB) http.Handler {
	m := market{db}
	mux := http.NewServeMux()
	// Shippers.
	mux.Handle("POST /packages", endpoint(m.add))
	mux.Handle("DELETE /packages/{id}", endpoint(m.remove))
	// Drivers.
	mux.Handle("GET /matches", endpoint(m.find))
	mux.Handle("POST /packages/{id}/assignment", endpoint(m.assign))
	mux.Handle("DELETE /packages/{id}/assignment", endpoint(m.release))
	return mux
}

// market has the endpoints.
type market struct{ db *sqlx.DB }

// receipt answers a write.
type receipt struct {
	PackageID int64 `json:"package_id"`
}

func (m market) add(r *http.Request) (int, any, error) {
	var body struct{ Pickup, Dropoff *int64 }
	if err := decode(r, &body); err != nil {
		return 0, nil, err
	}
	if body.Pickup == nil || body.Dropoff == nil {
		return 0, nil, invalid("pickup and dropoff are both required")
	}
	id, err := ext.Add(r.Context(), m.db, *body.Pickup, *body.Dropoff)
	return http.StatusCreated, receipt{id}, err
}

func (m market) find(r *http.Request) (int, any, error) {
	q, err := parseQuery(r)
	if err != nil {
		return 0, nil, err
	}
	matches, err := ext.Find(r.Context(), m.db, q)
	return http.StatusOK, matches, err
}

func (m market) assign(r *http.Request) (int, any, error) {
	return onPackage(r, func(id int64) error {
		var body struct{ Driver string }
		if err := decode(r, &body); err != nil {
			return err
		}
		if body.Driver == "" {
			return invalid("driver is required")
		}
		return ext.Assign(r.Context(), m.db, id, body.Driver)
	})
}

func (m market) release(r *http.Request) (int, any, error) {
	return onPackage(r, func(id int64) error { return ext.Release(r.Context(), m.db, id) })
}

func (m market) remove(r *http.Request) (int, any, error) {
	return onPackage(r, func(id int64) error { return ext.Remove(r.Context(), m.db, id) })
}

// onPackage acts on the package that the path names.
func onPackage(r *http.Request, act func(id int64) error) (int, any, error) {
	id, err := integer("id", r.PathValue("id"))
	if err == nil {
		err = act(id)
	}
	return http.StatusOK, receipt{id}, err
}

func parseQuery(r *http.Request) (q ext.Query, err error) {
	values := r.URL.Query()
	if q.Source, err = integer("source", values.Get("source")); err != nil {
		return q, err
	}
	if q.Target, err = integer("target", values.Get("target")); err != nil {
		return q, err
	}
	if values.Has("k") {
		if q.K, err = strconv.Atoi(values.Get("k")); err != nil || q.K < 1 || q.K > maxMatches {
			return q, invalid(fmt.Sprintf("k must be from 1 to %d", maxMatches))
		}
	}
	if values.Has("eps") {
		eps, err := strconv.ParseFloat(values.Get("eps"), 64)
		if err != nil {
			return q, invalid("eps must be a number")
		}
		q.Eps = &eps
	}
	q.Metric = ext.Metric(values.Get("metric"))
	return q, nil
}

func integer(name, text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, invalid(name + " must be an integer")
	}
	return n, nil
}
