"""The client of the EfxPo service, which divides two kinds of indivisible goods, or chores, fairly and efficiently.

>>> client = efxpo.Client("localhost:50051")
>>> client.solve([[1, 10], [1, 9]], supply=(2, 2)).bundles.tolist()
[[1, 1], [1, 1]]
"""

from ._audit import Audit, Check
from ._client import Client
from ._errors import Error, InstanceError, ServiceError
from ._results import Allocation, Allocations

__all__ = ["Allocation", "Allocations", "Audit", "Check", "Client", "Error", "InstanceError", "ServiceError"]
__version__ = "0.2.0"
