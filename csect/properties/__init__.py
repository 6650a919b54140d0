"""What engineers read off a section's outline and its solution."""
