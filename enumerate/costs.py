"""The one table of costs, behind every quote, every progress bar and every limit on a quote.

Each method counts its work in units of its own. Those cut searches into parts, so they never
change. Only the prices here are measured, by scripts/benchmarks/quotes.py, and they answer nothing.
"""

# CPU seconds for a unit of work.
SECONDS = {
    "stream": 1.0,
    "isomers": 3.0,  # the stream, where each family of isomers is walked
    "growth": 1.0,
    "joins": 1.0,
    "composition": 1.0,
    "quilts": 1.0,
    "oblongs": 1.0,
    "cuts": 1e-10,
    "tilings": 5.0,
}
# Starting a process takes so long, and it then holds so much.
START_SECONDS, PROCESS_BYTES = 1.0, 160 << 20
# Writing a catalogue holds this much more.
CATALOGUE_MB = 190
