package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"

	"github.com/pdaas/sqlite-pdaas/ext"
)

const maxBodyBytes = 4 << 10

// An endpoint returns a status and a value to send as JSON, or else an error.
type endpoint func(*http.Request) (status int, body any, err error)

func (e endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxBodyBytes)
	status, body, err := e(r)
	reply(w, r, status, body, err)
}

// reply sends a value as JSON, or else an error under its own status.
func reply(w http.ResponseWriter, r *http.Request, status int, body any, err error) {
	if err != nil {
		message := err.Error()
		if status = statusOf(err); status == http.StatusInternalServerError {
			message = "internal error"
			if r.Context().Err() == nil {
				log.Printf("%s: %v", r.Pattern, err)
			}
		}
		body = map[string]string{"error": message}
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // fails only if the client has gone
}

func statusOf(err error) int {
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case tooLarge:
		return http.StatusRequestEntityTooLarge
	// A package that was withdrawn is gone to its driver like one that was taken.
	case errors.Is(err, ext.ErrNotAvailable), errors.Is(err, ext.ErrNotAssigned):
		return http.StatusConflict
	case errors.Is(err, ext.ErrUnknownPackage):
		return http.StatusNotFound
	case errors.Is(err, ext.ErrUnknownNode), errors.Is(err, ext.ErrInvalidArgument):
		return http.StatusBadRequest
	case errors.Is(err, errNoPrimary):
		return http.StatusBadGateway
	case errors.Is(err, ext.ErrBusy):
		return http.StatusServiceUnavailable
	}
	return http.StatusInternalServerError
}

func invalid(reason string) error { return fmt.Errorf("%w: %s", ext.ErrInvalidArgument, reason) }

// decode reads a body that is one JSON object, with no field that is unknown.
func decode(r *http.Request, into any) error {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	if !json.Valid(body) {
		return invalid("the body must be one JSON object")
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return invalid(err.Error())
	}
	return nil
}
