package marcxml

import "marcls/internal/marc"

// ParseAny is the general parser alone.
func ParseAny(source string, rec *marc.Record) { XML{}.parseAny(source, rec) }
