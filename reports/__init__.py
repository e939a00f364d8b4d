"""Pictures of networks, and reports on studies. They read stored runs and never solve."""

import lazy_loader

# matplotlib loads only when a picture is wanted.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
