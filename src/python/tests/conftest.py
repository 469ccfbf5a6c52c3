import grpc
import pytest
from servers import Server

import efxpo
from efxpo.v1.allocation_pb2_grpc import AllocationServiceStub


@pytest.fixture(scope="session")
def server():
    with Server() as server:
        yield server


@pytest.fixture(scope="session")
def client(server):
    with efxpo.Client(server.address) as client:
        yield client


@pytest.fixture(scope="session")
def stub(server):
    """The stock generated client, which the package's answers are held to."""
    with grpc.insecure_channel(server.address) as channel:
        yield AllocationServiceStub(channel)
