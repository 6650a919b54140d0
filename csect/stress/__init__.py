"""Stresses, strains and displacements under given loads: as fields, at points, along lines and as extremes."""
