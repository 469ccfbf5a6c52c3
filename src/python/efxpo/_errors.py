"""What can go wrong."""


class Error(Exception):
    """The base of this package's exceptions."""


class InstanceError(Error, ValueError):
    """An instance has no allocation, and asking again will not help. The message says where, what and why.

    Attributes:
        instance: Its position among many, or None if it came alone or the fault is in what they all share.
        row: The position of the row at fault, or None.
        code: "INVALID_INSTANCE", "LIMIT_EXCEEDED" for a limit of the server, or "INTERNAL" for a bug in it.
    """

    def __init__(
        self, message: str, *, instance: int | None = None, row: int | None = None, code: str = "INVALID_INSTANCE"
    ) -> None:
        super().__init__(message)
        self.instance = instance
        self.row = row
        self.code = code

    def __str__(self) -> str:
        message = super().__str__()
        return message if self.instance is None else f"instance {self.instance}: {message}"


class ServiceError(Error):
    """The server could not be reached, refused the call, or is too old for it.

    Attributes:
        status: The name of the gRPC status, such as "UNAVAILABLE", "UNAUTHENTICATED" or "UNIMPLEMENTED".
    """

    def __init__(self, message: str, *, status: str = "UNKNOWN") -> None:
        super().__init__(message)
        self.status = status


def placed(error: InstanceError, instance: int) -> InstanceError:
    """The same error, as that of one instance among many."""
    return InstanceError(error.args[0], instance=instance, row=error.row, code=error.code)


def ignored_rules() -> ServiceError:
    return ServiceError(
        "the server ignored the weights, caps, chores or lottery: they need EfxPo 0.2.0 or later",
        status="UNIMPLEMENTED",
    )
