"""Reading patterns as people write them.

A comma or a space separates patterns in one source and entries in another. So every reading
is tried, and one is accepted only if all its patterns are permutations and no other such
reading differs from it.
"""

import logging
import operator
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice, pairwise
from typing import Any, NamedTuple

from permspec._core.errors import InputError
from permspec._core.limits import current, exceeded, require
from permspec._perms.containment import avoids_all
from permspec._perms.mesh import Mesh, Pattern, shading
from permspec._perms.named_sets import BASES
from permspec._perms.tokens import MAX_DEPTH, SEPARATORS, Group, Phrase, quote, tokenise
from permspec._perms.words import Word, show

_Found = Word | Phrase  # a word is as it was typed, and may be 0-based

_LONG = 10_000  # characters; a longer text is no single mesh pattern

_log = logging.getLogger("permspec")


class Entries:
    """The base of objects that iterate over the 1-based entries of one permutation."""

    __slots__ = ()


class Shaded:
    """The base of objects that are one mesh pattern."""

    __slots__ = ("_mesh",)
    _mesh: Mesh


class _Ambiguous(InputError):
    """Two readings are valid, so no other reading of the surrounding text may be chosen."""


class Written(NamedTuple):
    """The patterns of a basis as they were given, 1-based, and the phrases that gave some."""

    patterns: list[Pattern]
    phrases: list[Phrase]
    plain: list[Word]  # those that were typed as they are

    def tell(self) -> None:
        """Note whatever a user might have meant otherwise."""
        for name in dict.fromkeys(own.name or "" for own in self.phrases):
            if name in BASES:
                _log.info("%s is Av(%s)", name, BASES[name])
        if self.plain and any(own.is_dashed for own in self.phrases):
            first = show(self.plain[0])
            _log.info("%s is read as classical; for neighbours, write consecutive %s", first, first)

    @property
    def has_name(self) -> bool:
        """Whether a set is given by its name."""
        return any(own.name in BASES for own in self.phrases)

    @property
    def title(self) -> str | None:
        """The name, or the partially ordered pattern, if that is all that was written."""
        is_alone = len(self.phrases) == 1 and len(self.patterns) == len(self.phrases[0].patterns)
        return self.phrases[0].name if is_alone else None


def read_basis(source: object) -> Written:
    """The patterns in a string, a number, a Permuta object or any nesting of those."""
    if isinstance(source, Written):
        return source
    found = _collect(source, 0)
    phrases = [own for own in found if isinstance(own, Phrase)]
    typed = {min(own): own for own in found if not isinstance(own, Phrase)}
    if len(typed) > 1:
        raise InputError(
            f"{show(typed[0])} is 0-based but {show(typed[1])} is 1-based: "
            "write every pattern the same way"
        )
    patterns = _flattened(found)
    require("patterns", len(patterns), "the number of patterns")
    sizes = (len(own.word if isinstance(own, Mesh) else own) for own in patterns)
    require("pattern_size", max(sizes, default=0), "a pattern's size")
    return Written(patterns, phrases, [_from_one(own) for own in found if isinstance(own, tuple)])


def read_patterns(source: object) -> list[Word]:
    """The same where only classical patterns will do.

    >>> read_patterns("Av(1302, 2031)") == read_patterns([[2, 4, 1, 3], 3142])
    True
    """
    return classical(read_basis(source).patterns)


def classical(patterns: Iterable[Pattern]) -> list[Word]:
    """The patterns, none of which may have shading."""
    words = []
    for own in patterns:
        if isinstance(own, Mesh):
            raise InputError(f"{own} is not a classical pattern, and only those will do here")
        words.append(own)
    return words


def read_arguments(arguments: Sequence[str]) -> Written:
    """The patterns on a command line, where the shell may have cut one text at its spaces."""
    is_phrase = any(re.search("[<>]|^[a-z-]+$", argument, re.I) for argument in arguments)
    if not is_phrase and any(" " in argument.strip() for argument in arguments):
        return read_basis(arguments)
    return read_basis(" ".join(arguments))


def read_mesh(source: Any) -> Mesh | None:
    """The mesh pattern that an object is, or that a text is all of; otherwise None."""
    if isinstance(source, Mesh):
        return source
    if isinstance(source, Shaded):
        return source._mesh
    if hasattr(source, "shading"):
        return shading(_from_one(tuple(source.pattern)), source.shading)
    if isinstance(source, str) and len(source) < _LONG and source.strip("0123456789, "):
        found = _flattened(_read(tokenise(source)))
        return found[0] if len(found) == 1 and isinstance(found[0], Mesh) else None
    return None


def _from_one(word: Word) -> Word:
    return word if not word or min(word) else tuple([value + 1 for value in word])


def _flattened(found: Iterable[_Found]) -> list[Pattern]:
    """A pattern with no shaded box is classical."""
    every = [p for own in found for p in (own.patterns if isinstance(own, Phrase) else [own])]
    return [
        (own if own.boxes else own.word) if isinstance(own, Mesh) else _from_one(own)
        for own in every
    ]


def read_entries(source: object) -> Sequence[int]:
    """The entries of one permutation of any size, which may be 0-based."""
    if isinstance(source, str) or _is_number(source):
        text = str(source).strip()
        numerals = text.strip("[]()").replace(",", " ").split()
        if len(numerals) > 1000 and all(n.isascii() and n.isdigit() for n in numerals):
            return _checked(numerals, text)  # the common case of a long one, read quickly
        words = [] if text == "ε" else classical(_flattened(_read(tokenise(text))))
        if len(words) > 1:
            raise InputError(f"{quote(text)} is {len(words)} permutations, where one is needed")
        return words[0] if words else ()
    items = _items(source, None)
    if isinstance(source, Set):
        raise InputError(f"{quote(source)} is a set, so its entries have no order")
    if not all(map(_is_number, items)):
        raise InputError(f"{quote(items)} is not a permutation: its entries must be whole numbers")
    return _checked(items, items)


def _is_number(item: Any) -> bool:
    return type(item) is int or (
        hasattr(type(item), "__index__") and not isinstance(item, bool | Iterable)
    )


def _items(source: Any, most: int | None) -> list[Any]:
    if hasattr(source, "shading") or isinstance(source, Shaded):
        raise InputError(f"{quote(repr(source))} is not a classical pattern")
    if isinstance(source, bytes | Mapping) or not isinstance(source, Iterable):
        raise InputError(f"cannot read {quote(repr(source))}, a {type(source).__name__}")
    try:
        return list(islice(source, most))
    except TypeError as error:
        raise InputError(f"cannot read {quote(repr(source))}: {error}") from None


def _collect(source: Any, depth: int) -> list[_Found]:
    """An object that knows its own base counts as a phrase."""
    if depth > MAX_DEPTH:
        raise InputError("the patterns are nested too deeply")
    if isinstance(source, str) or _is_number(source):
        text = _text(source)
        require("input_bytes", len(text), "the length of the text")
        return _read(tokenise(text))
    if mesh := read_mesh(source):
        return [Phrase("", (mesh,))]
    if hasattr(source, "basis"):  # Permuta's Av is a tuple, but not of patterns
        source = [*source.basis, *getattr(source, "mesh", ())]
    most = max(current().patterns, current().pattern_size)
    items = _items(source, most + 1)
    if len(items) > most:
        raise exceeded("patterns", f"a list has more than {most:,} items")
    if not items and depth > 1:
        raise InputError("a pattern is empty")
    if items and all(map(_is_number, items)) and not isinstance(source, Set):
        if isinstance(source, Entries) or type(source).__module__.startswith("permuta"):
            return [Phrase("", (_from_one(tuple(items)),))]
        numerals = Group([_text(item) for item in items], [","] * (len(items) - 1))
        return _read(numerals)
    parts = [_collect(item, depth + 1) for item in items]
    for (a, before), (b, after) in pairwise(zip(items, parts, strict=True)):
        is_short = all(isinstance(own, tuple) and len(own) <= 2 for own in after)
        if _nesting(b) not in ("", _nesting(a)) and is_short and _swallows(after, before):
            raise _like_shading(repr(items))
    return [own for part in parts for own in part]


def _nesting(item: Any) -> str:
    """The brackets with which a container opens, in text or in Python."""
    if isinstance(item, Group):
        inner = _nesting(item.items[0]) if item.items else ""
        return "" if item.quoted else item.bracket + inner
    if type(item) not in (list, tuple, set, frozenset):
        return ""
    return ("{" if isinstance(item, Set) else "[") + _nesting(next(iter(item), None))


def _swallows(after: list[_Found], before: list[_Found]) -> bool:
    """Whether what follows a pattern would make it redundant."""
    words = [_from_one(own) for own in after if isinstance(own, tuple)]
    last = before[-1] if before else None
    return isinstance(last, tuple) and not avoids_all(
        _from_one(last), set(words) - {_from_one(last)}
    )


def _like_shading(text: object) -> InputError:
    return _Ambiguous(
        f"{quote(text)} looks like a pattern with shading, but not in a form that can be read: "
        "write the text (231,{1},{1}) for whole columns and rows, or (231, {(1,1)}) for boxes"
    )


def _refuse_shading(group: Group) -> None:
    """Brackets of another kind after a pattern may be its shading, and so must not replace it."""
    for (a, b), gap in zip(pairwise(group.items), group.gaps, strict=True):
        if isinstance(b, Group) and gap in ",; " and _nesting(b) not in ("", _nesting(a)):
            is_set = b.bracket == "{" and not re.search(r"[0-9]{2}|[^0-9(), ]", str(b))
            try:
                is_lost = is_set or _swallows(_read(b), _read(Group([a])))
            except InputError:
                continue
            if is_lost:
                raise _like_shading(group)


def _text(source: Any) -> str:
    if isinstance(source, str):
        return source
    number = operator.index(source)
    if not 0 <= number < 10**100:
        raise InputError("a number that is negative or has over 100 digits is not a pattern")
    return str(number)


def _read(group: Group) -> list[_Found]:
    """The one valid reading of `group`."""
    if not group.items:
        return []
    if len(group.items) == 1:
        item = group.items[0]
        if isinstance(item, str):
            return [_digits(item)]
        if isinstance(item, Phrase):
            return [item]
        if not item.items and not item.quoted:
            raise InputError("a pair of brackets is empty: a pattern needs at least one entry")
        return _read(item)

    _refuse_shading(group)
    kinds = [separator for separator in SEPARATORS if separator in group.gaps]
    if kinds[0] in SEPARATORS[:2]:
        return [word for part in group.split(kinds[0]) for word in _read(part)]
    numerals = group.numerals() if len(kinds) == 1 else []
    digits = sum(len(numeral) == 1 for numeral in numerals)
    if numerals and digits == len(numerals):  # 1,1 is a faulty pattern, not the pattern 1 twice
        return [_checked(numerals, group)]
    readings: list[list[_Found]] = []
    errors: list[InputError] = []
    for kind in kinds:
        try:
            if kind != "-":
                readings.append([word for part in group.split(kind) for word in _read(part)])
        except _Ambiguous:
            raise
        except InputError as error:
            errors.append(error)
    if numerals:
        try:
            readings.append([_checked(numerals, group)])
        except InputError as error:
            if kinds == ["-"]:
                cause = "is not a pattern: its digits, or its numbers, must be a permutation"
                raise InputError(f"{quote(group)} {cause}") from None
            likelier = 2 * digits > len(numerals) or len(numerals[0]) == 1
            errors.insert(0 if likelier else len(errors), error)
    if not readings:
        raise errors[0] if errors else InputError(f"cannot read {quote(group)}")
    if any(reading != readings[0] for reading in readings):
        raise _Ambiguous(f"{quote(group)} can be read in two ways: put each pattern in brackets")
    return readings[0]


def _digits(numeral: str) -> Word:
    """A pattern written with one digit for each entry."""
    if len(numeral) > 9 and sorted(numeral) != list("0123456789"):
        raise InputError(
            f"{quote(numeral)} is not a permutation: from size 10 on, separate the entries, "
            "as in [1,2,3,4,5,6,7,8,9,10]"
        )
    return _checked(numeral, numeral)


def _checked(numerals: Sequence[Any], written: object) -> Word:
    """The entries, if they are all of 1..k or all of 0..k-1."""
    try:
        entries = tuple(map(int, numerals))
    except ValueError:  # too many digits for int()
        raise InputError(f"{quote(written)} is not a permutation: an entry is huge") from None
    distinct = set(entries)
    base = 0 if 0 in distinct else 1
    if len(distinct) < len(entries):
        cause = f"{Counter(entries).most_common(1)[0][0]} is repeated"
    elif entries and (min(entries) != base or max(entries) != base + len(entries) - 1):
        cause = f"{min(set(range(base, base + len(entries))) - distinct)} is missing"
    else:
        return entries
    raise InputError(f"{quote(written)} is not a permutation: {cause}")
