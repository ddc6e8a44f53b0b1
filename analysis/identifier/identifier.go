// Package identifier checks ISBNs, ISSNs and LC control numbers.
// Rules returns the family.
package identifier

import "marcls/analysis"

func Rules() []*analysis.Rule { return all }

var all = analysis.Family("identifier", nil, invalidISBN, isbnForm, invalidISSN, invalidLCCN)
