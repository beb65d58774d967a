"""What users hold, and the functions that make it. They are thin, and have no algorithm.

Each call has `inputs` convert, the judge of `evaluation` or a question of `analysis` answer,
`wording` warn, and `inputs` present. Start at `curve.py`.
"""
