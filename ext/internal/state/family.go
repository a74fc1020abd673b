package state

import (
	"runtime/debug"
	"slices"
	"sync"
	"time"
	"weak"

	"github.com/pdaas/sqlite-pdaas/engine"
)

// family is the connections of this process to one database, or to copies of
// it. They borrow each other's states.
type family struct {
	identity int64
	// building is held for long work, so that it is done once and not by all.
	building chan struct{}
	members  []*Tracker
}

var families = struct {
	sync.Mutex // guards the members too
	byIdentity map[int64]*family
}{byIdentity: map[int64]*family{}}

// join moves the connection to the family of an identity.
func (t *Tracker) join(identity int64) {
	if t.family != nil && t.family.identity == identity {
		return
	}
	t.leave()
	families.Lock()
	defer families.Unlock()
	if t.family = families.byIdentity[identity]; t.family == nil {
		t.family = &family{identity: identity, building: make(chan struct{}, 1)}
		families.byIdentity[identity] = t.family
	}
	t.family.members = append(t.family.members, t)
}

// worthReturning is the size of state from which its memory goes back to the
// system at once. A host that is not Go may never cause another collection.
const worthReturning = 16 << 20

func (t *Tracker) leave() {
	f := t.family
	if f == nil {
		return
	}
	families.Lock()
	defer families.Unlock()
	f.members = slices.DeleteFunc(f.members, func(member *Tracker) bool { return member == t })
	s := t.committed.Swap(nil)
	if draft := t.draft.Swap(nil); s == nil {
		s = draft
	}
	t.family = nil
	if len(f.members) > 0 {
		// The others may have relied on borrowing it.
		f.members[0].committed.CompareAndSwap(nil, s)
		return
	}
	delete(families.byIdentity, f.identity)
	if s != nil && s.Market.Memory() >= worthReturning {
		go debug.FreeOSMemory()
	}
}

// states returns every state that some member holds.
func (f *family) states() (known []*State) {
	families.Lock()
	defer families.Unlock()
	for _, t := range f.members {
		for _, s := range [...]*State{t.committed.Load(), t.draft.Load(), t.superseded.Value()} {
			if s != nil && !slices.Contains(known, s) {
				known = append(known, s)
			}
		}
	}
	return known
}

// keep makes s the connection's state. A draft does not displace the committed
// state, which a rollback returns to.
func (t *Tracker) keep(s *State) {
	writing := t.db.Writing()
	var old *State
	if writing {
		old = t.draft.Swap(s)
	} else {
		t.draft.Store(nil)
		old = t.committed.Swap(s)
	}
	if old != nil && old.roads == s.roads {
		return
	}
	// Idle connections would each pin the roads that they last saw. One that still
	// needs its state, for an older snapshot, usually finds it not yet collected.
	families.Lock()
	defer families.Unlock()
	for _, member := range t.family.members {
		if old := member.committed.Load(); !writing && old != nil && old.roads.seq < s.roads.seq {
			member.superseded = weak.Make(old)
			member.committed.CompareAndSwap(old, s)
		}
		// There is one writer at a time, so this draft's transaction is over.
		if old := member.draft.Load(); old != nil && old.roads.seq < s.roads.seq {
			member.superseded = weak.Make(old)
			member.draft.CompareAndSwap(old, nil)
		}
	}
}

// lock waits for the right to do long work, or for an interrupt.
func (f *family) lock(stop engine.Interrupt) error {
	tick := time.NewTicker(5 * time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case f.building <- struct{}{}:
			return nil
		case <-tick.C:
			if err := stop(); err != nil {
				return err
			}
		}
	}
}

func (f *family) unlock() { <-f.building }
