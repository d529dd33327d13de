"""The two ways in which a calculation can end without a number."""


class Report(ArithmeticError):
    """The report with which a Spectrum stops, such as "6 Number too big"."""

    __module__ = "spectrum_sin"

    def __init__(self, code: str, message: str = "") -> None:
        super().__init__(code, message)
        self.code = code
        """The character that a Spectrum prints first, such as "6" or "A"."""
        self.message = message
        """The words that follow it."""

    def __str__(self) -> str:
        return f"{self.code} {self.message}".rstrip()


class Fault(RuntimeError):
    """A ROM image has hung, halted or left no number. The published ROM never does."""

    __module__ = "spectrum_sin"
