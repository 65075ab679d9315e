"""The OEIS entries that count the dissections of each order which pass a filter."""

from typing import Any

from enumerate.filtering.filters import Filter


def _count(words: str, first: int = 1, **properties: Any) -> tuple[str, Filter, int]:
    return words, Filter.of(**properties), first


_MERGED = ", isomers merged"
_TRIVIAL = "perfect rectangles with a square as long as a side"
_NONTRIVIAL = "compound perfect rectangles with no square as long as a side"

COUNTS = {
    "A002839": _count("simple perfect rectangles", class_="spsr"),
    "A219766": _count("simple perfect oblongs", class_="spsr", square=False),
    "A002881": _count("simple imperfect rectangles", class_="sisr"),
    "A220165": _count("simple imperfect oblongs", class_="sisr", square=False),
    "A220167": _count("simple rectangles", 9, simple=True),
    "A220166": _count("simple oblongs", simple=True, square=False),
    "A220164": _count("simple squares", simple=True, square=True),
    "A006983": _count("simple perfect squares", class_="spss"),
    "A002962": _count("simple imperfect squares", class_="siss"),
    "A217155": _count("compound perfect squares", class_="cpss"),
    "A181340": _count("compound perfect squares" + _MERGED, class_="cpss", merge_isomers=True),
    "A217156": _count("perfect squares", perfect=True, square=True),
    "A181735": _count("perfect squares" + _MERGED, perfect=True, square=True, merge_isomers=True),
    "A217154": _count("perfect rectangles", perfect=True),
    "A110148": _count("perfect rectangles" + _MERGED, perfect=True, merge_isomers=True),
    "A217153": _count(_NONTRIVIAL, class_="cpsr", trivial=False),
    "A217152": _count(_NONTRIVIAL + _MERGED, class_="cpsr", trivial=False, merge_isomers=True),
    "A217375": _count(_TRIVIAL, perfect=True, trivial=True),
    "A217374": _count(_TRIVIAL + _MERGED, perfect=True, trivial=True, merge_isomers=True),
    "A221841": _count("squared squares", square=True),
}
