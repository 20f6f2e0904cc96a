"""Pictures. Each function draws on the Matplotlib axes `ax`, or on new ones, and returns them."""

from permspec._render.pictures import average, average_3d, diagram, save, tree

__all__ = ["average", "average_3d", "diagram", "save", "tree"]
