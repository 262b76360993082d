"""Calling outside services politely, from any number of workers and servers."""
