"""From a source to a result: reading, meshing, and the loops that reach a tolerance."""
