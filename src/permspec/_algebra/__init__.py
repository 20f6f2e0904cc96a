"""From equations to minimal polynomials and recurrences, all of them proved."""
