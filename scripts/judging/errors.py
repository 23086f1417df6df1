"""The failures that are no verdict on a shader."""


class MachineError(Exception):
    """A tool is missing or broken, so judging cannot go on."""


class UsageError(Exception):
    """The command line names something that cannot be judged."""
