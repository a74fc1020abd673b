package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"time"
)

// answeredBy is the header in which a replica says who answered.
const answeredBy = "Answered-By"

var errNoPrimary = errors.New("the primary did not answer; a write may or may not have taken effect")

// runReplica answers finds from a follower's copy until ctx ends.
func runReplica(ctx context.Context, primary string, f *follower, listener net.Listener) error {
	defer listener.Close()
	forward, err := forwarder(primary)
	if err != nil {
		return err
	}
	return serveBeside(ctx, listener, replicaRoutes(f, forward), f.run)
}

// replicaRoutes forwards all but finds, and those too while there is no whole copy.
func replicaRoutes(f *follower, forward http.Handler) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/", forward)
	mux.HandleFunc("GET /matches", func(w http.ResponseWriter, r *http.Request) {
		var matches any
		q, err := parseQuery(r)
		if err == nil {
			matches, err = f.current.Load().find(r.Context(), q)
		}
		if errors.Is(err, errNoCopy) {
			forward.ServeHTTP(w, r)
			return
		}
		w.Header().Set(answeredBy, "replica")
		reply(w, r, http.StatusOK, matches, err)
	})
	return mux
}

// forwarder passes requests to the primary, and its answers back as they are.
func forwarder(primary string) (http.Handler, error) {
	target, err := url.Parse(primary)
	if err != nil || target.Host == "" || target.Scheme != "http" && target.Scheme != "https" {
		return nil, fmt.Errorf("-primary %q is not a URL such as http://127.0.0.1:8080", primary)
	}
	return &httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(target)
			r.Out.Header.Del("Origin") // it has been checked, against this host's name
		},
		Transport: &http.Transport{
			DialContext:           (&net.Dialer{Timeout: patience}).DialContext,
			ResponseHeaderTimeout: patience,
			MaxIdleConnsPerHost:   64,
			IdleConnTimeout:       patience, // so that the primary is not the first to hang up
		},
		ModifyResponse: func(r *http.Response) error {
			r.Header.Set(answeredBy, "primary")
			return nil
		},
		ErrorHandler: func(w http.ResponseWriter, r *http.Request, err error) {
			if r.Context().Err() == nil {
				log.Printf("forwarding: %v", err)
			}
			reply(w, r, 0, nil, errNoPrimary)
		},
	}, nil
}

// pause waits for a while, and reports whether ctx lasted.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
