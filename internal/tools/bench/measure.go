package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// usage is what a run of a program took.
type usage struct {
	time   time.Duration
	memory int64
}

// measure runs a program some times with its output discarded, and returns the median time and the peak memory.
// GNU time gives the memory: the kernel's figure for a child of this process would start from this process's own.
func measure(runs int, program string, args ...string) usage {
	var times []time.Duration
	var u usage
	for range runs {
		var stderr bytes.Buffer
		command := exec.Command("time", append([]string{"--quiet", "--format", "\n%M", program}, args...)...)
		command.Stderr = &stderr
		start := time.Now()
		err := command.Run()
		times = append(times, time.Since(start))
		if command.ProcessState == nil || command.ProcessState.ExitCode() > 1 {
			check(fmt.Errorf("time %s: %w: %s", program, err, stderr.Bytes()[max(0, stderr.Len()-300):]))
		}
		words := strings.Fields(stderr.String())
		u.memory = max(u.memory, 1024*must(strconv.ParseInt(words[len(words)-1], 10, 64)))
	}
	u.time = percentile(times, 50)
	return u
}

func percentile(times []time.Duration, p int) time.Duration {
	return slices.Sorted(slices.Values(times))[min(len(times)*p/100, len(times)-1)]
}

// procMemory reads a figure such as VmRSS for a running process, on Linux.
func procMemory(pid int, name string) int64 {
	_, rest, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)))), name+":")
	return 1024 * must(strconv.ParseInt(strings.Fields(rest)[0], 10, 64))
}

func seconds(d time.Duration) string {
	if d < 100*time.Millisecond {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

func megabytes(n int64) string { return fmt.Sprintf("%.0f MB", float64(n)/1e6) }

// inTurns runs commands one after another, for some rounds, since a machine's speed drifts. It returns their median times.
func inTurns(rounds int, commands ...[]string) (medians []time.Duration) {
	times := make([][]time.Duration, len(commands))
	for range rounds {
		for i, command := range commands {
			times[i] = append(times[i], measure(1, command[0], command[1:]...).time)
		}
	}
	for _, each := range times {
		medians = append(medians, percentile(each, 50))
	}
	return medians
}

// multiple says how many times one figure is another.
func multiple[T time.Duration | int64](a, b T) string {
	return fmt.Sprintf("%.1f times", float64(a)/float64(b))
}
