"""What is shown of a model and of its results, for the window, the report and the exports alike."""
