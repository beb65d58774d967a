"""One module a command, each with `configure(parser)` and `run(arguments) -> int`.

`configure` adds the arguments and puts an example in `parser.epilog`. `run` raises
InterpolationError for input it cannot use and `argparse.ArgumentError` for wrong usage.
"""
