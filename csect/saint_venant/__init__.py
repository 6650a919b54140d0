"""The Saint-Venant problem of a section: two solver paths that give one type of solution."""
