"""Checks of the program against what is known."""
