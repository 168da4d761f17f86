"""The id that a feature of a map has beside its properties."""

from typing import Any

from .cells import heading_key
from .headings import ID_KEYS


def with_own_id(properties: dict[str, Any], own_id: Any, is_made_up: bool) -> dict[str, Any]:
    """The properties with that id. One that a program made up yields to a ``node_id``."""
    rivals = ID_KEYS if is_made_up else ("id",)
    if own_id is None or any(heading_key(key) in rivals and value is not None for key, value in properties.items()):
        return properties
    return {"id": own_id} | {key: value for key, value in properties.items() if heading_key(key) != "id"}
