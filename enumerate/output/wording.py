"""Numbers in messages."""

from decimal import Decimal


def duration(seconds: float) -> str:
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{seconds:.1f} s"


def digits(number: int) -> str:
    """All of them. Python refuses to write out more than 4,300, but Decimal does not."""
    return f"{Decimal(number):f}"


def grouped(number: int) -> str:
    return f"{number:,}" if number < 10**4000 else f"about {Decimal(number):.6e}"


def counted(number: int, noun: str) -> str:
    return f"{grouped(number)} {noun}{'' if number == 1 else 's'}"
