"""From the document to results that are ready to draw, with nothing slow on the window's thread."""
