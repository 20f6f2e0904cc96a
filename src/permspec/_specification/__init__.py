"""From a basis and its simples to equations. Later packages see only sums and products."""
