"""Changes to a model's plain data. Nothing here knows of the window."""
