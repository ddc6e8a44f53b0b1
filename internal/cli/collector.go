package cli

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// allowance is the garbage that may gather between two collections, unless half of what is in use is more.
const allowance = 16 << 20

// paceCollector fits the garbage collector to a batch run. That makes much garbage and mostly keeps little, so collecting
// seldom costs a few megabytes. But where it keeps a large index, the same proportion would cost hundreds.
var paceCollector = sync.OnceFunc(pace)

func pace() {
	const least = 4 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(50, int(100*allowance/max(live[0].Value.Uint64(), least))))
	runtime.AddCleanup(new([32]byte), func(struct{}) { pace() }, struct{}{}) // after the next collection
}
