package main

import (
	"strings"
	"testing"
)

func TestWheelTag(t *testing.T) {
	for _, c := range []struct{ name, libraries, versions, want string }{
		{"newest symbol", "libc.so.6", "GLIBC_2.4 GLIBC_2.34 GLIBC_2.3.2", "manylinux_2_34_x86_64"},
		{"old symbols", "libc.so.6 libpthread.so.0 ld-linux-x86-64.so.2", "GLIBC_2.2.5", "manylinux_2_17_x86_64"},
		{"another library", "libc.so.6 libsqlite3.so.0", "GLIBC_2.34", "linux_x86_64"},
		{"unnumbered version", "libc.so.6", "GLIBC_2.34 GLIBC_ABI_DT_RELR", "linux_x86_64"},
		{"musl", "libc.musl-x86_64.so.1", "", "linux_x86_64"},
	} {
		p := platform{processors["amd64"], leastGlibc(strings.Fields(c.libraries), strings.Fields(c.versions))}
		if got, want := p.wheelTag(), "py3-none-"+c.want; got != want {
			t.Errorf("%s: got %s, want %s", c.name, got, want)
		}
	}
}
