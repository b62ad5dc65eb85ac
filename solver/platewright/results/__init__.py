"""Fields at any point, reactions, extremes, sections and envelopes, each with its error."""
