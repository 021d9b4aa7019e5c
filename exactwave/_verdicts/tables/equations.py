"""The former home of the equations."""

from ..._tables.equations import ONE, Form, least_squares, value_at

__all__ = ["ONE", "Form", "least_squares", "value_at"]
