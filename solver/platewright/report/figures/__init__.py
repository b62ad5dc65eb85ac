"""The report's figures. They use matplotlib without pyplot, and so need no display."""
