package search

// Windows takes no advice here, so every page comes by a fault.

func setReadAhead([]byte, bool) {}

func startReading([]byte) {}
