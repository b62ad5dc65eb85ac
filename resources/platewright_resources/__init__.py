"""Files that ship with Platewright."""
