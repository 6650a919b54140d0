"""Elastic laws, strengths and the material library."""
