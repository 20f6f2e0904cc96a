"""Results as text, LaTeX, MathML, Maple, JSON and pictures."""
