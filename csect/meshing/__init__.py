"""From a drawing or a user's mesh to one valid triangulation. Gmsh runs here, in a worker process."""
