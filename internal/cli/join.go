package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"marcls/internal/format"
	"marcls/internal/textline"
)

// wrap returns a writer that gives records the envelope of their file. The name of an output file decides about compression.
func wrap(r *format.Reader, out io.Writer, path string) io.WriteCloser {
	if !isStdout(path) {
		r.Envelope.Gzip = false
	}
	return r.Envelope.Wrap(out)
}

// joiner lets files follow each other in one output, if the result is still one sound file.
type joiner struct {
	first  *format.Reader
	endsIn int // the number of line ends that the output so far ends in
}

func (j *joiner) join(r *format.Reader, w io.Writer, advice string) error {
	if j.first == nil {
		j.first, j.endsIn = r, 2
		return nil
	} else if r.Format != j.first.Format || r.Envelope != j.first.Envelope || r.Format == format.XML || r.Format == format.JSON {
		return fmt.Errorf("%s cannot follow the file before it in one output; %s", r.Format, advice)
	} else if r.Format != format.Text {
		return nil
	}
	_, err := io.WriteString(w, strings.Repeat(cmp.Or(j.first.EOL, "\n"), max(0, 2-j.endsIn)))
	j.endsIn = 2
	return err
}

func (j *joiner) write(w io.Writer, text string) error {
	if text != "" {
		j.endsIn = textline.Count(text[len(strings.TrimRight(text, " \r\n")):])
	}
	_, err := io.WriteString(w, text)
	return err
}
