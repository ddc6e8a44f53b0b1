package server

import (
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
)

func TestWritersOfOneCachedFileAllGetIt(t *testing.T) {
	for round := range 10 {
		want := strings.Repeat(strconv.Itoa(round), 1<<20) // long enough for the writers to overlap
		var writers sync.WaitGroup
		for range 8 {
			writers.Go(func() {
				path, err := cached("page", ".txt", []byte(want))
				if text, _ := os.ReadFile(path); err != nil || string(text) != want {
					t.Errorf("%d bytes, %v", len(text), err)
				}
			})
		}
		writers.Wait()
	}
}
