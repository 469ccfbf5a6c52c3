"""The messages and the stub that protoc makes from the contract. scripts/generate-python writes them."""
