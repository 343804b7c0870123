"""The exit codes, which scripts depend on."""

from enum import IntEnum

from solver import CertificateError, InputError, NoRouteError, NotOptimalError, StoppedError


class ExitCode(IntEnum):
    DONE = 0
    CHECK_FAILED = 1
    BAD_INPUT = 2
    NO_ROUTE = 3
    OUT_OF_TIME = 4
    FAULT = 70
    INTERRUPTED = 130


#: The errors that are no fault of the program. Their message is all that a user needs.
EXPECTED_ERRORS: dict[type[Exception], ExitCode] = {
    CertificateError: ExitCode.CHECK_FAILED,
    NotOptimalError: ExitCode.CHECK_FAILED,
    InputError: ExitCode.BAD_INPUT,
    NoRouteError: ExitCode.NO_ROUTE,
    StoppedError: ExitCode.OUT_OF_TIME,
}


def exit_code_of(error: BaseException) -> ExitCode:
    expected = (code for kind, code in EXPECTED_ERRORS.items() if isinstance(error, kind))
    return next(expected, ExitCode.FAULT)
