"""hamcover.h in ctypes, and calls into it that Ctrl-C can stop."""

import ctypes as c
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._display import ProgressLine
from ._errors import BY_STATUS, Error

ANY = -1
MESSAGE_SIZE = 768
Stop = c.CFUNCTYPE(c.c_bool, c.c_void_p)
Progress = c.CFUNCTYPE(None, c.c_void_p, c.c_char_p)
CELL = [("q", c.c_int), ("n", c.c_int), ("R", c.c_int)]


def _named(kind: Any, names: str) -> list[tuple[str, Any]]:  # noqa: ANN401
    return [(name, kind) for name in names.split()]


class Query(c.Structure):
    _fields_ = [*CELL, ("alphabets", c.POINTER(c.c_int))]


class Settings(c.Structure):
    _fields_ = [
        ("struct_size", c.c_size_t),
        ("threads", c.c_int),
        ("memory", c.c_uint64),
        ("seconds", c.c_double),
        ("method", c.c_char_p),
        ("store", c.c_char_p),
        ("stop", Stop),
        ("progress", Progress),
        ("user", c.c_void_p),
        ("seed", c.c_uint64),
        ("iterations", c.c_uint64),
        ("target", c.c_size_t),
        ("fresh", c.c_bool),
        ("start", c.c_char_p),
        ("start_size", c.c_size_t),
        ("group", c.c_char_p),
        ("device", c.c_char_p),
        ("plain", c.c_bool),
        ("published", c.c_bool),
        *_named(c.c_char_p, "prove_method vector tuning"),
        ("note", Progress),
        ("turns", c.c_uint64),
        *_named(c.c_char_p, "input input_format"),
        *_named(c.c_bool, "header one_based complements generator parity_check ring"),
        *_named(c.c_char_p, "output format"),
        *_named(c.c_bool, "save force list_holes"),
        ("most_holes", c.c_size_t),
        *_named(c.c_bool, "explain verify_store"),
        *_named(c.c_char_p, "cells side picks"),
        ("break_symmetry", c.c_bool),
        ("sdpa", c.c_char_p),
        ("lean", c.c_bool),
        *_named(c.c_char_p, "index_column words_in codes"),
        ("times", c.c_int),
        *_named(c.c_char_p, "signs outcomes where odds budget price result game"),
        *_named(c.c_void_p, "demands weights"),
        ("summary", c.c_bool),
    ]


class Bounds(c.Structure):
    _fields_ = [
        *CELL,
        ("lower", c.c_uint64),
        ("upper", c.c_uint64),
        ("lower_source", c.c_char_p),
        ("upper_source", c.c_char_p),
    ]


class Result(c.Structure):
    _fields_ = [
        *CELL,
        ("size", c.c_size_t),
        ("covers", c.c_bool),
        ("uncovered", c.c_uint64),
        ("words", c.POINTER(c.c_uint8)),
        ("method", c.c_char_p),
        ("iterations", c.c_uint64),
        ("duplicates", c.c_size_t),
        ("radius", c.c_int),
        ("distance_counts", c.POINTER(c.c_uint64)),
        ("valid", c.c_bool),
        ("lower_bound", c.c_uint64),
        ("reason", c.c_char_p),
        ("value", c.c_double),
        ("size_cap", c.c_uint64),
        ("certificate", c.c_char_p),
        ("cells", c.POINTER(c.POINTER(Bounds))),
        ("cell_count", c.c_size_t),
        *_named(c.c_bool, "success failed"),
        *_named(c.c_char_p, "json summary document"),
    ]


library = c.CDLL(str(Path(__file__).with_name("libhamcover.so")))
library.hc_version.restype = c.c_char_p


def _run_interruptibly(work: Callable[[], None], stopping: threading.Event) -> None:
    """Python handles signals on the main thread only, so the work goes to another."""
    done = threading.Event()

    def work_and_tell() -> None:
        try:
            work()
        finally:
            done.set()

    threading.Thread(target=work_and_tell).start()
    interruption: BaseException | None = None
    while not done.is_set():
        try:
            done.wait(0.1)
        except BaseException as raised:
            interruption = raised
            stopping.set()
    if interruption:
        raise interruption


@contextmanager
def call(
    function: str,
    *arguments: object,
    settings: Settings | None = None,
    progress: Callable[[str], object] | None = None,
    warn: bool = False,
) -> Iterator[Result]:
    """Calls function(*arguments, settings, &result, &error), and frees the result after use."""
    stopping = threading.Event()
    raised: list[BaseException] = []
    status: list[int] = []
    result, message = c.POINTER(Result)(), c.create_string_buffer(MESSAGE_SIZE)

    notes: list[bytes] = []
    shown = ProgressLine()

    def show(_user: object, line: bytes) -> None:
        try:
            (progress or shown)(line.decode(errors="replace"))
        except BaseException as failure:
            raised.append(failure)
            stopping.set()

    if settings is not None:
        settings.struct_size = c.sizeof(Settings)
        settings.stop = Stop(lambda _user: stopping.is_set())
        settings.progress = Progress(show)
        if warn and not progress:
            settings.note = Progress(lambda _user, line: notes.append(line))
        arguments = (*arguments, c.byref(settings))
    try:
        _run_interruptibly(
            lambda: status.append(library[function](*arguments, c.byref(result), message)), stopping
        )
        for note in notes:
            warnings.warn(note.decode(errors="replace"), stacklevel=5)
        if raised:
            raise raised[0]
        if status != [0]:
            raise BY_STATUS.get(status[0], Error)(message.value.decode(errors="replace"))
        yield result.contents
    finally:
        shown.close()
        library.hc_result_free(result)
