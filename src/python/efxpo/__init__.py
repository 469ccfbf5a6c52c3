"""The client of the EfxPo service, which divides indivisible goods, or chores, fairly and efficiently.

>>> client = efxpo.Client("localhost:50051")
>>> client.divide([[3, 1, 1], [1, 1, 3]], supply=[2, 2, 2]).copies.tolist()
[[2, 1, 0], [0, 1, 2]]
"""

from ._audit import Audit, Check
from ._client import Client
from ._divisions import Division
from ._errors import Error, InstanceError, ServiceError
from ._results import Allocation, Allocations

__all__ = [
    "Allocation",
    "Allocations",
    "Audit",
    "Check",
    "Client",
    "Division",
    "Error",
    "InstanceError",
    "ServiceError",
]
__version__ = "0.3.0"
