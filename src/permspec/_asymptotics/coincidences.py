"""Exact proofs that the suspects of an expansion vanish at the radius ρ."""

from flint import acb_poly, arb_poly, fmpz_mpoly, fmpz_poly

from permspec._algebra.elimination import norm
from permspec._algebra.polynomials import OutOfReach, in_powers_of, in_z, remainder, unknowns
from permspec._asymptotics.puiseux import Expansion


def radius_polynomial(expansion: Expansion) -> fmpz_poly:
    """The minimal polynomial of ρ.

    The series is singular at ρ, so some cause vanishes there, and so does a factor of its norm.
    """
    candidates: list[fmpz_poly] = []
    for cause in expansion.causes:
        rational = in_z(norm(expansion.tower, cause))
        if rational.is_zero():
            raise OutOfReach("a norm is zero")
        for factor, _ in rational.factor()[1]:
            if factor(expansion.radius).contains(0) and factor not in candidates:
                candidates.append(factor)
    if len(candidates) != 1:
        raise OutOfReach("several algebraic numbers lie too near the singularity")
    return candidates[0]


def prove_suspects(expansion: Expansion, minimal: fmpz_poly) -> None:
    """Raise OutOfReach unless every suspect is shown to vanish, given ρ's minimal polynomial."""
    if not all(_vanishes(expansion, minimal, suspect) for suspect in expansion.suspects):
        raise OutOfReach("singularities that seem to coincide were not proved to")
    for unknown in expansion.branching:
        _other_roots(expansion, unknown)  # they are simple, so the discriminant's zero is ours


def _vanishes(expansion: Expansion, minimal: fmpz_poly, polynomial: fmpz_mpoly) -> bool:
    """True is a proof. False may only be the lack of one.

    If the resultant with the last unknown's equation vanishes, the polynomial does at some
    root of that equation. Balls then rule out the roots that are not ours.
    """
    if not unknowns(polynomial):
        return bool(in_z(polynomial).gcd(minimal).degree() > 0)
    unknown = unknowns(polynomial)[-1]
    equation = expansion.tower.equations[unknown]
    frozen = acb_poly([expansion.at_radius(part) for part in in_powers_of(polynomial, unknown)])
    if any(frozen(root).contains(0) for root in _other_roots(expansion, unknown)):
        parts = remainder(polynomial, equation, unknown)
    else:
        parts = [polynomial.resultant(equation, unknown)]
    return all(_vanishes(expansion, minimal, part) for part in parts)


def _other_roots(expansion: Expansion, unknown: int) -> list[object]:
    """Disjoint balls around the roots of an unknown's equation at ρ, apart from the unknown."""
    parts = in_powers_of(expansion.tower.equations[unknown], unknown)
    coefficients = [expansion.at_radius(part) for part in parts]
    if coefficients[-1].contains(0):
        raise OutOfReach("an equation of the tower may drop in degree at the singularity")
    ours = arb_poly([-expansion.values[unknown], 1])
    rest = arb_poly(coefficients) // (ours * ours if unknown in expansion.branching else ours)
    try:
        return list(acb_poly(rest).roots(tol=2.0**-20)) if rest.degree() > 0 else []
    except ValueError:
        raise OutOfReach("the roots of an equation of the tower cannot be told apart") from None
