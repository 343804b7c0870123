"""What can be asked about a route beyond its margin, with a module for each question."""
