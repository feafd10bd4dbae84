"""The rules language: reading it, and unfolding rules into structures."""
