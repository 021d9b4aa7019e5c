"""Writing files atomically."""

import errno
import os
import re
import stat
from contextlib import suppress

from numfield import InputError
from numfield._internal import require_type


def check_path(path: object) -> None:
    """Refuse an argument that is no file's path."""
    require_type("path", path, str | os.PathLike, "a file's name, or a path")


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file whole or not at all: a failure or an interrupt leaves what was there."""
    try:
        descriptor = _descriptor(os.fspath(path))
        if descriptor is not None or (os.path.exists(path) and not os.path.isfile(path)):
            # An open stream, a device or a pipe cannot be replaced, and what it has had already must stay.
            with open(path, "ab") if descriptor is None else open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
            return
        target = os.path.realpath(path)
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        temporary = os.path.join(os.path.dirname(target), f".exactwave-{os.urandom(8).hex()}.tmp")
        try:
            with open(temporary, "xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if os.path.exists(target):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(temporary, target)
        finally:
            with suppress(FileNotFoundError):
                os.unlink(temporary)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def _descriptor(path: str) -> int | None:
    """Find which of this process's open streams a path names, as /dev/stdout and /dev/fd/3 do."""
    for _ in range(40):  # the links that a system follows
        folder, name = os.path.split(path)
        folder = os.path.realpath(folder)
        if re.fullmatch("[0-9]{1,9}", name) and re.fullmatch(rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", folder):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None
