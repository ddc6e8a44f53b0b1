// Package textline finds the lines of a text, which end in LF, CRLF or CR.
package textline

import "strings"

// End returns where the first line of s ends and where the next begins. A line ends in LF, CRLF or CR.
func End(s string) (end, next int) {
	const window = 512 // so that a file with only one kind of line end is not searched to its end for the other
	for at := 0; at < len(s); at += window {
		part := s[at:min(at+window, len(s))]
		lf := strings.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := strings.IndexByte(part, '\r'); cr >= 0 {
			if end = at + cr; end+1 < len(s) && s[end+1] == '\n' {
				return end, end + 2
			}
			return end, end + 1
		} else if lf >= 0 {
			return at + lf, at + lf + 1
		}
	}
	return len(s), len(s)
}

// Count returns the number of line ends in s.
func Count(s string) int {
	n := strings.Count(s, "\n")
	if cr := strings.Count(s, "\r"); cr > 0 {
		n += cr - strings.Count(s, "\r\n")
	}
	return n
}

// Start returns where the line that holds an offset begins.
func Start(s string, offset int) int {
	for offset > 0 && s[offset-1] != '\n' && s[offset-1] != '\r' {
		offset--
	}
	return offset
}
