"""Other libraries' names, as thin adapters."""

from polyinterp.compat import scipy

__all__ = ["scipy"]
