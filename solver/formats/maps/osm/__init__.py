"""OpenStreetMap: from its files to ways, and from their tags to roads."""
