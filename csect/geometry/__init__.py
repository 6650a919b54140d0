"""What the user gave: scripts, DXF, polygons, walls, templates, profiles and section files."""
