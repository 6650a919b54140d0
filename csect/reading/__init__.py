"""Turning what users type and save into text, numbers and tables. Knows nothing of sections."""
