"""Planyard as an engine of Unified Planning. Needs the extra `planyard[up]`."""

from unified_planning.environment import Environment, get_environment

from planyard.up._engine import PlanyardEngine
from planyard.up._results import NAME

__all__ = ["PlanyardEngine", "register"]


def register(environment: Environment | None = None) -> None:
    """Makes the name "planyard" known to an environment, by default the global one."""
    factory = get_environment(environment).factory
    if NAME not in factory.engines:
        factory.add_engine(NAME, __name__, PlanyardEngine.__name__)
