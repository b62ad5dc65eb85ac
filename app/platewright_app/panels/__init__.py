"""The docks and bars round the view."""
