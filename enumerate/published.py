"""Published counts by order, from the On-Line Encyclopedia of Integer Sequences (oeis.org).

They are for comparing with. Nothing answers a question from them.
"""

from typing import NamedTuple

from enumerate.filters import Filter


class Sequence(NamedTuple):
    filter: Filter
    first: int  # the first order with a nonzero term
    terms: str

    def term(self, order: int) -> int | None:
        """The published count, or None past the end."""
        terms = [0] * self.first + [int(term) for term in self.terms.split()]
        return terms[order] if order < len(terms) else None


# A110148 stops at order 18 here, because its next published term is in doubt.
SEQUENCES = {
    "A002839": Sequence(
        Filter.of(simple=True, perfect=True),
        9,
        "2 6 22 67 213 744 2609 9016 31426 110381 390223 1383905 4931308 17633773 63301427 "
        "228130926 825229110 2994833854",
    ),
    "A219766": Sequence(
        Filter.of(simple=True, perfect=True, square=False),
        9,
        "2 6 22 67 213 744 2609 9016 31426 110381 390223 1383905 4931307 17633765 63301415 "
        "228130900 825228950 2994833413",
    ),
    "A002881": Sequence(
        Filter.of(simple=True, perfect=False),
        9,
        "1 0 0 9 34 104 283 953 3029 9513 30359 98969 323646 1080659 3668432 12608491 43745771 "
        "153812801",
    ),
    "A220165": Sequence(
        Filter.of(simple=True, perfect=False, square=False),
        9,
        "1 0 0 9 33 104 280 948 3014 9494 30302 98897 323372 1080168 3666666 12604812 43734613 "
        "153788715",
    ),
    "A006983": Sequence(
        Filter.of(simple=True, perfect=True, square=True),
        21,
        "1 8 12 26 160 441 1152 3001 7901 20566 54541 144161 378197 990981 2578081 6674067 "
        "17086918",
    ),
    "A002962": Sequence(
        Filter.of(simple=True, perfect=False, square=True),
        13,
        "1 0 3 5 15 19 57 72 274 491 1766 3679 11158 24086 64754 132598 326042 667403 1627218 "
        "3508516",
    ),
    "A217155": Sequence(
        Filter.of(simple=False, perfect=True, square=True),
        24,
        "4 12 100 220 948 2308 5668 17351 52196 150669 429458 1206181 3337989 8961794 23989218 "
        "62894424",
    ),
    "A181340": Sequence(
        Filter.of(simple=False, perfect=True, square=True, merge_isomers=True),
        24,
        "1 2 16 46 143 412 941 2788 7941 22413 62273 172330 466508 1239742 3257378 8430928",
    ),
    "A217154": Sequence(
        Filter.of(perfect=True),
        9,
        "2 14 62 235 821 2868 10193 36404 130174 466913 1681999 6083873",
    ),
    "A110148": Sequence(
        Filter.of(perfect=True, merge_isomers=True),
        9,
        "2 10 38 127 408 1375 4783 16645 58059 203808",
    ),
    "A221841": Sequence(
        Filter.of(square=True),
        1,
        "1 0 0 1 0 1 2 6 16 56 183 657 2277 8813 34178 137578 558734 2285694",
    ),
}
