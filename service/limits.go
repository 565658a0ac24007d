package service

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/resbisim/resbisim/tableau/proof"
)

// Limits bounds what clients can make a server do. Zero means no limit, except where noted.
type Limits struct {
	MaxRequestBytes int
	MaxPlaces       int
	MaxTransitions  int
	MaxRelabelRules int // rules that are too costly to apply are refused whatever this says

	DefaultTime   time.Duration // for a request with no time budget; Basis and Simplify take 8 s at most
	MaxTime       time.Duration
	DefaultMemory proof.Bytes // for a request with no memory budget
	MaxMemory     proof.Bytes // of one call: its request, its net, and its search together

	// NetCache is the memory for the nets of recent requests, so that a file is read once for many
	// questions. Zero means that none is kept.
	NetCache proof.Bytes

	MaxSearches    int // calls that work at once, of any RPC; zero means one for each core
	MaxQueue       int // calls that wait for their turn; zero means that none waits
	MaxConnections int // on each listener

	// TransferTimeout is how long a client has to send its request, and to read what is left of the
	// response when the time budget ends.
	TransferTimeout time.Duration
}

func defaultLimits() Limits {
	return Limits{
		MaxRequestBytes: 128 << 20, // a 50 MB file, even in UTF-16
		MaxPlaces:       1_000_000,
		MaxTransitions:  5_000_000,
		MaxRelabelRules: 1000,
		DefaultTime:     time.Minute,
		MaxTime:         time.Hour,
		DefaultMemory:   1 << 30,
		MaxMemory:       2 << 30,
		NetCache:        256 << 20,
		MaxQueue:        256,
		MaxConnections:  1024,
		TransferTimeout: 30 * time.Second,
	}
}

// localLimits lets users have all of their own machine, but a search must be told to take more
// memory than a laptop can spare.
func localLimits() Limits {
	return Limits{DefaultMemory: 4 << 30, NetCache: 1 << 30, MaxQueue: math.MaxInt32}
}

func (l Limits) validate() error {
	if min(l.MaxRequestBytes, l.MaxPlaces, l.MaxTransitions, l.MaxRelabelRules, l.MaxSearches, l.MaxQueue,
		l.MaxConnections) < 0 ||
		min(l.DefaultTime, l.MaxTime, l.TransferTimeout) < 0 || min(l.DefaultMemory, l.MaxMemory, l.NetCache) < 0 {
		return fmt.Errorf("a limit is negative: %+v", l)
	}
	if l.MaxRequestBytes > math.MaxInt32 {
		return errors.New("the limit on a request's size must be under 2 GiB, which is protobuf's own")
	}
	return nil
}

func (l Limits) searches() int { return cmp.Or(l.MaxSearches, runtime.GOMAXPROCS(0)) }

// orUnlimited is for packages in which zero means their own default.
func orUnlimited(limit int) int { return cmp.Or(limit, math.MaxInt32) }
