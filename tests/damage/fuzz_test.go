package damage_test

import (
	"hash/crc32"
	"slices"
	"testing"

	"github.com/pdaas/sqlite-pdaas/tests/internal/rig"
)

// FuzzHeader gives the index any header under a checksum that holds, so that its
// fields reach the code that uses them. The rest of the cache is true, and so
// must the answers be.
func FuzzHeader(f *testing.F) {
	fix := newFixture(f)
	db := rig.Open(f, rig.Modernc, fix.path)
	sound := rig.Value[[]byte](f, db, "SELECT data FROM pdaas_index WHERE part = 0")
	rig.Expect(f, db, checksum(sound), "SELECT checksum FROM pdaas_index WHERE part = 0")
	rig.Check(f, db.Close())

	// The input is a mask, because the sound header differs from run to run.
	f.Add([]byte{}, uint8(1))
	for field := 0; field < len(sound); field += 8 {
		f.Add(append(make([]byte, field), 1), uint8(0))
		f.Add(append(make([]byte, field+7), 0x7f), uint8(0))
		f.Add(append(make([]byte, field+7), 0x80), uint8(0))
	}
	f.Fuzz(func(t *testing.T, mask []byte, cut uint8) {
		header := slices.Concat(sound, make([]byte, max(0, len(mask)-len(sound))))
		for i, bits := range mask {
			header[i] ^= bits
		}
		header = header[:max(1, len(header)-int(cut))]
		db := rig.Open(t, rig.Modernc, rig.Copy(t, fix.path))
		rig.Exec(t, db, "UPDATE pdaas_index SET data = ?, checksum = ? WHERE part = 0", header, checksum(header))
		fix.expectAnswers(t, db)
		rig.Exec(t, db, "SELECT compute_landmarks()")
		rig.Expect(t, db, 0, "SELECT count(*) FROM pdaas_check")
	})
}

// checksum is that of part 0.
func checksum(data []byte) int64 {
	return int64(crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)))<<32 | int64(crc32.ChecksumIEEE(data))
}
