package marcjson

import "marcls/internal/marc"

// ParseAny is the general parser alone.
func ParseAny(source string, rec *marc.Record) { JSON{}.parseAny(source, rec) }
