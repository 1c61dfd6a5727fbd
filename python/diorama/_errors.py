class Error(Exception):
    """Any failure. Its message names the file or the argument, and the cause."""

    __module__ = "diorama"


class ArgumentError(Error, TypeError, ValueError):
    """An argument has the wrong type, shape or value."""

    __module__ = "diorama"


class SceneWarning(UserWarning):
    """A scene has a fault that it can be drawn with, such as an unknown key or a missing texture."""

    __module__ = "diorama"
