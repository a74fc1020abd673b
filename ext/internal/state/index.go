package state

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine"
	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// The stored index is a header in part 0 of pdaas_index, and the engine's
// encoding of the roads in the parts after it.

// partSize keeps rows small enough to read quickly.
const partSize = 1 << 20

// header says which roads the stored index holds.
type header struct {
	Seq, Nonce, Schema, Seal int64
	Nodes, Edges             int64
	Size, Digest             int64 // of the encoding
}

func (h *header) mark() mark { return mark{seq: h.Seq, nonce: h.Nonce, schema: h.Schema, seal: h.Seal} }

var (
	errMissing = errors.New("missing")
	errDamaged = errors.New("damaged")
)

// isUnusable tells a fault of the cache, which a reader works around, from a
// failure of the connection.
func isUnusable(err error) bool { return errors.Is(err, errMissing) || errors.Is(err, errDamaged) }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum extends a sum over data. It pairs two CRCs that processors compute
// at the speed of memory.
func checksum(sum int64, data []byte) int64 {
	return int64(crc32.Update(uint32(sum>>32), castagnoli, data))<<32 | int64(crc32.Update(uint32(sum), crc32.IEEETable, data))
}

// isIntact checks a cached row of key, checksum and data. The key seeds the sum,
// so a row under another's key fails too.
func isIntact(row db.Row) bool {
	return row[1].Type == host.Integer && row[2].Type == host.Blob && checksum(row[0].Int, row[2].Bytes) == row[1].Int
}

// putRow writes a row of one of the two cache tables.
func (t *Tracker) putRow(table string, key int64, data []byte) error {
	return t.db.Exec("INSERT OR REPLACE INTO main."+table+" VALUES (?, ?, ?)",
		host.IntValue(key), host.IntValue(checksum(key, data)), host.BlobValue(data))
}

func (t *Tracker) readHeader() (h header, err error) {
	fault := errMissing
	err = t.db.Each("SELECT part, checksum, data FROM main.pdaas_index WHERE part = 0", 3, func(row db.Row) error {
		if _, fault = binary.Decode(row[2].Bytes, binary.LittleEndian, &h); fault != nil || !isIntact(row) {
			fault = errDamaged
		}
		return nil
	})
	if err != nil {
		return h, err
	}
	return h, fault
}

// storedDigest returns the digest of the stored index if its header says that it
// holds the connection's roads, or else 0.
func (t *Tracker) storedDigest(at stamp) (int64, error) {
	h, err := t.readHeader()
	if isUnusable(err) || err == nil && !h.mark().is(at.roads, at) {
		return 0, nil
	}
	return h.Digest, err
}

// readIndex returns the stored encoding, if every checksum holds.
func (t *Tracker) readIndex() (h header, data []byte, err error) {
	if h, err = t.readHeader(); err != nil {
		return h, nil, err
	}
	parts, err := t.db.Count("pdaas_index")
	if err != nil {
		return h, nil, err
	}
	data = make([]byte, 0, max(0, min(h.Size, parts*partSize)))
	err = t.db.Each("SELECT part, checksum, data FROM main.pdaas_index WHERE part <> 0 ORDER BY part", 3, func(row db.Row) error {
		if !isIntact(row) {
			return errDamaged
		}
		data = append(data, row[2].Bytes...)
		return nil
	})
	if err == nil && digestOf(data) != h.Digest {
		err = errDamaged
	}
	return h, data, err
}

// digestOf names an encoding. It is never 0.
func digestOf(data []byte) int64 { return checksum(0, data) | 1 }

// decodeIndex returns the roads as they were when the index was stored.
func (t *Tracker) decodeIndex() (*roadState, error) {
	h, data, err := t.readIndex()
	if err != nil {
		return nil, err
	}
	r := &roadState{mark: h.mark(), nodes: h.Nodes, edges: h.Edges, places: new(places)}
	if r.roads, err = engine.DecodeRoads(data); err != nil {
		return nil, errDamaged
	}
	r.digest.Store(h.Digest)
	return r, nil
}

// loadIndex is decodeIndex for a reader, who gets nil if the index is no use.
func (t *Tracker) loadIndex() (*roadState, error) {
	r, err := t.decodeIndex()
	if isUnusable(err) {
		return nil, nil
	}
	return r, err
}

// encoded is some roads, ready to store.
type encoded struct {
	roads  *engine.Roads
	data   []byte
	digest int64
}

// update encodes roads, unless they are the ones that it holds.
func (e *encoded) update(roads *engine.Roads, stop engine.Interrupt) error {
	if e.roads == roads {
		return nil
	}
	data, err := roads.Encode(stop)
	if err == nil {
		*e = encoded{roads, data, digestOf(data)}
	}
	return err
}

// storeIndex replaces the stored index.
func (t *Tracker) storeIndex(r *roadState, e *encoded) error {
	h := header{r.seq, r.nonce, r.schema, r.seal, r.nodes, r.edges, int64(len(e.data)), e.digest}
	head, err := binary.Append(nil, binary.LittleEndian, h)
	if err != nil {
		return err
	}
	if err := t.db.Exec("DELETE FROM main.pdaas_index"); err != nil {
		return err
	}
	for part, data := range slices.AppendSeq([][]byte{head}, slices.Chunk(e.data, partSize)) {
		if err := t.putRow("pdaas_index", int64(part), data); err != nil {
			return err
		}
	}
	r.digest.Store(e.digest)
	return nil
}
