"""Which field a task runs in, so that its result keeps the promise. Start at `compute.py`."""
