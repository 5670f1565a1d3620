"""Tells whether a random number generator will corrupt a simulation, and why.

>>> import numpy as np, prng_bench as pb
>>> pb.gate(np.random.PCG64DXSM).assert_passed()
"""

from ._audit import Audit, audit, bit_generator
from ._calls import check, entropy, gate, identify, run
from ._native import IncompleteError
from ._results import Entropy, Forecast, Identity, Report, Rule, Warning

__all__ = [
    "Audit",
    "Entropy",
    "Forecast",
    "Identity",
    "IncompleteError",
    "Report",
    "Rule",
    "Warning",
    "audit",
    "bit_generator",
    "check",
    "entropy",
    "gate",
    "identify",
    "run",
]
