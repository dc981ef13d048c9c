"""The ways in which a request can fail. Each message is one line that names the cause."""


class BreitError(Exception):
    """A request failed. The command exits with status 1, unless it is an InputError."""


class InputError(BreitError, ValueError):
    """The request breaks a rule or a limit. The command exits with status 2."""


class AccuracyError(BreitError):
    """The digits, or the label of the level, could not be established."""


class Undecided(AccuracyError):
    """A check failed in a way that more bits and terms may cure; `certify` then tries again."""


class Unsolvable(InputError):
    """The state exists, but not at this coupling or not for this command."""
