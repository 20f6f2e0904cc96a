"""Permutations: patterns, symmetries, substitution, decomposition trees and notation."""
