"""From equations to counts, generating functions and growth."""
