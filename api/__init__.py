"""Split a network into disjoint biconnected parts, one for each root, that cover as much as possible.

The names in __init__.pyi and `biconpart.reports.plot` are the public API; docs/api.md describes them.
They load on first use, so that the command line starts quickly.
"""

from importlib.metadata import version

import lazy_loader

__version__ = version(__name__)

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

del version
