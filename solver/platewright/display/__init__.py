"""How things are named, scaled and written for people. The window, the report and the command line share it."""
