"""What the methods build on: their workbench, common rewrites, and their sets of optima."""
