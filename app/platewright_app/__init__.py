"""The Platewright window."""
