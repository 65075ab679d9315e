"""A statistic by --sql, beside a bare count of the same search. Prints Markdown.

scripts/python scripts/benchmarks/sql.py
"""

from measuring import row, squared, table

SEARCH = "enumerate 22 --simple"
QUERIES = [
    "SELECT max(smallest / width) FROM dissections",
    "SELECT width, sizes FROM dissections ORDER BY largest / width LIMIT 10",
]

if __name__ == "__main__":
    squared("compile")
    table("Query", "CPU s", "`--count`", "Ratio", "Peak MB")
    for query in QUERIES:
        floor, ours = squared(f"{SEARCH} --count"), squared(f"{SEARCH} --sql '{query}'")
        ratio, peak = f"**{ours.cpu / floor.cpu:.2f}**", f"{ours.megabytes:.0f}"
        row(f"`{query}`", f"{ours.cpu:.1f}", f"{floor.cpu:.1f}", ratio, peak)
