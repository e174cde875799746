"""Import this before SciPy, and Pyomo loads only what is used. Later, it does no harm.

As soon as anyone imports SciPy or matplotlib, Pyomo imports scipy.stats and pyplot too, which takes longer than
solving a small plan. Without that hook it still imports them if it ever needs them.
"""

from pyomo.common import dependencies

for _library in ("scipy", "matplotlib"):
    getattr(getattr(dependencies, "DeferredImportCallbackFinder", None), "_callbacks", {}).pop(_library, None)
