package analysis

// Punctuation is what Leader/18 says about a record's punctuation.
type Punctuation struct {
	Between     bool // ISBD marks are expected between subfields
	Some        bool // the colon of $3 is expected, and no stray period on a 490
	FinalPeriod bool // a missing final period is a fault
	Omitted     bool // it was left out on purpose, so a fix adds none
}

// Punctuation returns the policy of the record. One with no leader is taken to be AACR2.
func (p *Pass) Punctuation() Punctuation {
	form := p.LeaderAt(18)
	if p.Leader == "" {
		form = 'a'
	}
	switch form {
	case 'a':
		return Punctuation{Between: true, Some: true, FinalPeriod: true}
	case 'i':
		return Punctuation{Between: true, Some: true, FinalPeriod: p.AlwaysFinalPeriod}
	case ' ':
		return Punctuation{Some: true, FinalPeriod: true}
	case 'c', 'n':
		return Punctuation{Omitted: true}
	}
	return Punctuation{}
}
