"""Lagrange triangles of any order, quadrature, assembly and factorisation. Knows nothing of beams."""
