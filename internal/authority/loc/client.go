// Package loc looks headings up at id.loc.gov. It is the only code in marcls that goes online.
package loc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"
)

// AddressVariable names the one way to change the address. It is not a setting, since a folder from elsewhere may bring its own settings.
const AddressVariable = "MARCLS_LOOKUP_URL"

const (
	address     = "https://id.loc.gov"
	timeout     = 20 * time.Second
	largestBody = 8 << 20
	// afterRefusal is the pause when the service turns a request down, and does not say for how long.
	afterRefusal = time.Minute
)

// Client asks the service, and keeps its answers in a folder that all of a user's programs share.
type Client struct {
	// Waiting, if set, is told when a request must wait its turn.
	Waiting func(time.Duration)

	base, dir, agent string
	timeout, window  time.Duration
}

// New returns a client with its cache in dir.
func New(dir, version string) *Client {
	return &Client{base: strings.TrimRight(cmp.Or(os.Getenv(AddressVariable), address), "/"), dir: dir, timeout: timeout, window: time.Minute + time.Second,
		agent: "marcls/" + version + " (MARC checker; one heading at a cataloger's request)"}
}

// NotChecked is any failure to get an answer. It says nothing of the heading.
type NotChecked struct{ Cause string }

func (e NotChecked) Error() string { return "not checked: " + e.Cause }

func notChecked(format string, args ...any) error { return NotChecked{fmt.Sprintf(format, args...)} }

// get makes one request. It follows no redirect, which leads to a page that LC does not serve to programs.
func (c *Client) get(ctx context.Context, path, accept string) ([]byte, error) {
	if err := c.awaitTurn(ctx); err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.base+path, nil)
	if err != nil {
		return nil, notChecked("%s is not an address", AddressVariable)
	}
	request.Header.Set("User-Agent", c.agent)
	request.Header.Set("Accept", accept)
	request.Close = true // on a kept connection that has dropped, a request would be sent again and not counted
	client := http.Client{Timeout: c.timeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if err != nil {
		return nil, unreachable(ctx, err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, c.refused(ctx, response)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, largestBody))
	if err != nil {
		return nil, unreachable(ctx, err)
	} else if strings.Contains(response.Header.Get("Content-Type"), "html") {
		return nil, errNotData
	}
	return body, nil
}

var errNotData = NotChecked{"id.loc.gov sent a web page or other text in place of data, as it does when it turns a program away"}

func unreachable(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	} else if failure, ok := errors.AsType[net.Error](err); ok && failure.Timeout() {
		return notChecked("id.loc.gov did not answer in time")
	} else if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err
	}
	return notChecked("id.loc.gov cannot be reached (%v)", err)
}

func (c *Client) refused(ctx context.Context, response *http.Response) error {
	var until time.Time
	after := strings.TrimSpace(response.Header.Get("Retry-After"))
	if seconds, err := strconv.ParseUint(after, 10, 31); err == nil {
		until = time.Now().Add(time.Duration(seconds) * time.Second)
	} else if date, err := http.ParseTime(after); err == nil {
		until = date
	} else if response.StatusCode == http.StatusTooManyRequests {
		until = time.Now().Add(afterRefusal)
	}
	status := fmt.Sprintf("%d %s", response.StatusCode, http.StatusText(response.StatusCode))
	if until.IsZero() {
		return notChecked("id.loc.gov answered %s", status)
	}
	_ = c.withLedger(context.WithoutCancel(ctx), func(l *ledger) {
		if until.After(l.NotBefore) {
			l.NotBefore = until
		}
	})
	return notChecked("id.loc.gov answered %s; try again %s", status, when(until))
}

func when(t time.Time) string {
	if wait := time.Until(t); wait < 2*time.Minute {
		return fmt.Sprintf("in %d s", max(1, int(wait.Seconds()+0.999)))
	}
	return "after " + t.Local().Format("15:04 on 2 January")
}
