"""An axis and its windows, values with their bounds, and the one judge. Start at `judge.py`."""
