package marc

import "fmt"

// FaultKind sorts the faults that a parser finds. Each is reported by a rule of its own.
type FaultKind uint8

// The kinds of fault.
const (
	StrayText     FaultKind = iota // text that belongs to no field
	BrokenField                    // a line or an element that cannot be read as one field
	FieldLayout                    // readable, but not spaced as other tools need it
	BlankSign                      // # or _ for a blank in mnemonic text
	Damaged                        // a record that cannot be read at all
	WrongLength                    // an ISO 2709 length that does not match the data
	WrongEncoding                  // Leader/09 names another encoding than the data has
)

// Fault is something wrong with the way that a record is written.
type Fault struct {
	Kind    FaultKind
	Field   int // the place of its field in Record.Fields, or -1
	Span    Span
	Message string
	Repair  Repair
	// Lossy means that the fields do not hold all that is written, or are a guess:
	// the record cannot be converted.
	Lossy bool
}

// Repair is an edit of the source that mends a fault. With no title there is none.
type Repair struct {
	Title string
	Safe  bool
	Edit  Edit
}

// Fault records a fault, in f if that is not nil. The pointer holds until the next call.
func (r *Record) Fault(kind FaultKind, f *Field, span Span, format string, args ...any) *Fault {
	fault := Fault{Kind: kind, Field: -1, Span: span, Message: fmt.Sprintf(format, args...)}
	if f != nil {
		fault.Field = f.Index
		f.Broken = f.Broken || kind == BrokenField
	}
	r.Faults = append(r.Faults, fault)
	return &r.Faults[len(r.Faults)-1]
}

// Damage gives up on the record: it has no fields, and one fault that says why.
func (r *Record) Damage(format string, args ...any) {
	r.Reset(r.Source, r.Notation)
	r.Fault(Damaged, nil, Span{}, format, args...).Lossy = true
}

// IsDamaged reports whether the record could not be read.
func (r *Record) IsDamaged() bool { return len(r.Faults) == 1 && r.Faults[0].Kind == Damaged }

// Loss returns the first fault that keeps the record from being converted, or nil.
func (r *Record) Loss() *Fault {
	for i := range r.Faults {
		if r.Faults[i].Lossy {
			return &r.Faults[i]
		}
	}
	return nil
}

// The limits on input. They keep a hostile or mistaken file from taking all memory.
const (
	MaxLine   = 1 << 20
	MaxRecord = 16 << 20
	MaxDepth  = 64
)

// ErrTooDeep is the refusal of XML or JSON that is nested past MaxDepth.
var ErrTooDeep = fmt.Errorf("it is nested more than %d deep, which is the limit", MaxDepth)

// Cut is the first piece of some input, as a format's splitter measures it.
type Cut struct {
	Len      int // 0 if more input is needed to tell
	IsRecord bool
	// Unfinished, on the last piece, says what the end of the input lacks.
	Unfinished string
}
