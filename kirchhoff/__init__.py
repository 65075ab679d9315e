"""One network, one dissection: the value type, codes, networks, equations and drawings."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
