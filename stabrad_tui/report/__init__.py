"""Results as sentences, tables, JSON and CSV."""
