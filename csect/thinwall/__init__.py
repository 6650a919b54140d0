"""Mid-line theory. It shares no numerics with the finite elements, since it is their check."""
