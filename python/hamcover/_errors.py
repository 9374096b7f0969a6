"""One exception for each status of the library."""


class Error(Exception):
    """Any failure of hamcover."""


class InputError(Error, ValueError):
    """An argument or a file makes no sense."""


class LimitError(Error):
    """The job is past a stated limit, or needs more memory than is allowed."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class StoppedError(Error, TimeoutError):
    """Time ran out before there was an answer."""


class UnavailableError(Error):
    """This build or machine lacks what was asked for."""


BY_STATUS: dict[int, type[Error]] = {
    1: InputError,
    2: LimitError,
    3: OutOfMemoryError,
    4: FileError,
    5: StoppedError,
    6: UnavailableError,
}
