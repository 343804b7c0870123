"""Maps: OpenStreetMap's files, and layers of lines from a GIS."""
